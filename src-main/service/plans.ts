import { refuseOversizePlan, type Extent } from '@main/engine/plan/schedule'
import type { PlanSource } from '@main/engine/plan/tasks'
import type { Store } from '@main/store'
import type { Plan, PlanProgress } from '@shared/results/plan'
import type { RunSummary } from '@shared/results/runs'
import type { PlanDesign, PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import { availableParallelism } from 'node:os'
import { appVersion } from './app'
import type { Handlers } from './context'
import { problemsOf } from './problems'

/** More threads than this, or than there are cores, only cost memory. */
const SPARE_WORKERS = 8

export interface PlanJob {
  abort: AbortController
  /** Settles once its threads are gone and its last event is out. */
  ended: Promise<void>
}

interface Origin extends Pick<RunSummary, 'stockId' | 'stockVersion'> {
  source: PlanSource
  shown: Plan['source']
  extent: Extent
}

function originInFit(store: Store, id: number): Origin {
  const run = store.getRun(id)
  if (run.kind !== 'fit') {
    throw new InputError({
      code: 'not-a-fit',
      cause: `Run ${id} is a ${run.kind}, and a plan starts from a fit or a design.`,
    })
  }
  const { stock } = run.data
  const { converged, identified, fitted, epsilon } = run.result
  if (!converged) {
    throw new InputError({
      code: 'cannot-plan',
      cause: `The fit "${run.name}" did not converge, so its future cannot be simulated.`,
      remedy: 'Try a simpler model.',
    })
  }
  const surveys = new Set(fitted.map(({ survey }) => survey)).size
  return {
    stockId: run.stockId,
    stockVersion: run.stockVersion,
    source: { stock, model: run.settings.model },
    shown: { fit: { name: run.name, stock: stock.name, simulated: stock.simulated, converged, identified } },
    extent: { years: Object.keys(epsilon).length, surveys, indices: fitted.length, isDesign: false },
  }
}

function originInDesign(design: PlanDesign): Origin {
  const { generator } = design
  const { years, surveys } = generator
  const indices = years * surveys * (generator.kind === 'paper' ? generator.cohorts : generator.ages)
  const extent = { years, surveys, indices, isDesign: true }
  return { stockId: null, stockVersion: null, source: design, shown: { design }, extent }
}

function planName({ shown }: Origin, { tau }: PlanSettings): string {
  if ('fit' in shown) return `Plan for τ = ${tau}`
  return `Plan for τ = ${tau}, ${shown.design.generator.kind === 'paper' ? "paper's design" : 'fished stock'}`
}

let lastJob = 0

export const planHandlers: Handlers<'plans'> = {
  'plans.start': ({ from, settings, name, workers }, { store, events, planJobs, workerPath }) => {
    // A store that cannot be opened should say so before the work, not after it.
    store()
    const origin = typeof from === 'number' ? originInFit(store(), from) : originInDesign(from)
    const { source, shown, extent, stockId, stockVersion } = origin
    refuseOversizePlan(extent, settings)
    const first: PlanProgress = { job: ++lastJob, stockId, status: 'running', share: 0, secondsLeft: null }
    const tell = (news: Partial<PlanProgress>): void =>
      events.emit({ type: 'plan-progress', plan: { ...first, ...news } })
    const abort = new AbortController()
    const cores = availableParallelism()

    const work = async (): Promise<Partial<PlanProgress>> => {
      const { runPlan } = await import('@main/jobs/plan-job')
      const result = await runPlan({
        source,
        settings,
        extent,
        workers: Math.min(workers ?? cores, Math.max(cores, SPARE_WORKERS)),
        signal: abort.signal,
        onProgress: tell,
        workerPath,
      })
      const plan: Plan = { source: shown, settings, result, appVersion }
      const label = { name: name ?? planName(origin, settings), stockId, stockVersion }
      return { status: 'done', share: 1, runId: store().records.add(plan, { ...label, kind: 'plan' }) }
    }
    const ended = work()
      .catch((error: unknown): Partial<PlanProgress> =>
        abort.signal.aborted ? { status: 'cancelled' } : { status: 'failed', problems: problemsOf(error) },
      )
      .then((ending) => {
        planJobs.delete(first.job)
        tell(ending)
        events.check()
      })
    planJobs.set(first.job, { abort, ended })
    return first
  },

  'plans.cancel': async ({ job }, { planJobs }) => {
    await cancelPlan(planJobs.get(job))
    return null
  },
}

export async function cancelPlan(job: PlanJob | undefined): Promise<void> {
  job?.abort.abort()
  await job?.ended
}
