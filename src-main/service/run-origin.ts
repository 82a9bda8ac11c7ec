/** Finds the fit or the data that a run was made from, unless it has been deleted. */
import { isDeepStrictEqual } from 'node:util'
import type { Store } from '@main/store'
import type { Origin } from '@shared/runs/kind'
import type { FitRun } from '@shared/runs/fit/schema'
import type { PlanRun } from '@shared/runs/plan/schema'
import type { Run } from '@shared/runs'
import type { StudyRun } from '@shared/runs/study/schema'
import { InputError } from '@shared/stock/messages'

function ofStudy(store: Store, { design: { generator }, source }: StudyRun): FitRun | undefined {
  if (generator.kind !== 'fit') return undefined
  try {
    const run = store.getRun(generator.run)
    // A study merged from another store's parts holds that store's number for its fit.
    return run.kind === 'fit' && run.data.stock.name === source?.stock ? run : undefined
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** A plan takes only the data and the model from its fit, so any fit that has the same will do. */
function ofPlan(store: Store, { stockId, stockVersion, source, result }: PlanRun): FitRun | undefined {
  if (stockId === null || !('fit' in source)) return undefined
  const candidates = store.runs
    .list({ stockId })
    .runs.filter((run) => run.kind === 'fit' && run.status === 'done' && run.stockVersion === stockVersion)
    .sort((a, b) => Number(b.name === source.fit.name) - Number(a.name === source.fit.name))
  for (const { id } of candidates) {
    const run = store.getRun(id)
    if (run.kind === 'fit' && isDeepStrictEqual(run.result.model, result.model)) return run
  }
  return undefined
}

export function originOf(store: Store, run: Run): Origin {
  if (run.kind === 'study') return { fit: ofStudy(store, run) }
  if (run.kind === 'plan') return { fit: ofPlan(store, run) }
  if (run.kind === 'fit' || run.stockId === null) return {}
  return { data: store.stocks.get(run.stockId, run.stockVersion ?? undefined) }
}
