/** Looking at single replicates. Callers count scenarios, estimators and replicates from 1. */
import { simulatorOf } from '@main/engine/study/simulate'
import { dataHash } from '@main/store/hash'
import { callSchemas } from '@shared/api'
import { countedFromOne, type StudyRun } from '@shared/runs/study/schema'
import { estimatorNames, estimatorsOf } from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import { scenarioName, varyingKeys } from '@shared/runs/study/view/scenarios'
import type { Handler } from './context'
import { fitHandlers } from './fits'
import { loadVersion } from './loading'
import { addStock } from './stocks'
import { refuseOtherEngine } from './study-plans'

function requireWithin({ id, design, scenarios }: StudyRun, asked: Partial<Record<string, unknown>>): void {
  const counts = {
    scenario: scenarios.length,
    estimator: estimatorsOf(design).length,
    replicate: design.replicates,
  }
  for (const [what, count] of Object.entries(counts)) {
    const number = asked[what]
    if (typeof number !== 'number' || number <= count) continue
    const cause = `Study ${id} has no ${what} ${number}: they run from 1 to ${count}.`
    throw new InputError({ code: 'not-found', cause })
  }
}

export const listReplicates: Handler<'studies.replicates'> = (query, { store }) => {
  const { id, scenario, estimator, from, limit, failedOnly } = query
  const { studies } = store()
  requireWithin(studies.get(id), query)
  return studies.replicates
    .list({ id, series: scenario - 1, estimator: estimator - 1 }, { from: from - 1, limit, failedOnly })
    .map(countedFromOne)
}

/** Simulates the data set again, and keeps it as a stock with files like any other. */
export const openReplicate: Handler<'studies.openReplicate'> = async (query, context) => {
  const { id, scenario, estimator, replicate } = query
  const study = context.store().studies.get(id)
  requireWithin(study, query)
  refuseOtherEngine(`Study ${id}`, study)
  const { design } = study
  const { truth } = study.scenarios[scenario - 1]
  const basis = context.store().studies.basis(id)
  const data = simulatorOf({ truth, isNull: false }, design.seed, basis)(replicate - 1)
  const flaw = data.flaw()
  if (flaw)
    throw new InputError({ code: 'no-data', cause: `Replicate ${replicate} has no data to open: ${flaw}.` })
  const name = `Study ${id}, scenario ${scenario}, replicate ${replicate}`
  const { writeWholeStock } = await import('@main/formats')
  const axis = basis?.axis ?? (truth.kind === 'paper' ? 'cohort' : 'age')
  const loaded = await loadVersion([], writeWholeStock(data.toStock(name, axis)), { name })
  loaded.content.stock.simulated = true

  const store = context.store()
  const hash = dataHash(loaded.content.stock)
  const stockId = store.write(() => store.stocks.findSame(name, hash)?.id ?? addStock(store, loaded))
  const { model, outer, inner, innerTolerance } = estimatorsOf(design)[estimator - 1]
  const settings = { model, outer, inner, innerTolerance }
  const run = await fitHandlers['fits.run'](
    callSchemas['fits.run'].parse({ stockId, settings, profile: true }),
    context,
  )
  const notes = `A replicate of "${study.name}". ${scenarioName(truth, varyingKeys(design))}.`
  store.runs.update({
    id: run.id,
    notes,
    ...(design.estimators && { name: estimatorNames(design)[estimator - 1] }),
  })
  return store.fits.get(run.id)
}
