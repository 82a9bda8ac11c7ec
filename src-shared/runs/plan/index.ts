import { settingsOf } from '../../views/traits'
import type { Facts } from '../../views/tree'
import type { RunKind } from '../kind'
import { planManuscript } from './report'
import { planOfStockSchema, type PlanRun } from './schema'
import { planView } from './view'

function planSettings(run: PlanRun): Facts['items'] {
  const { source, settings } = run
  return settingsOf(planView(run, run.name), {
    ...('fit' in source && {
      Stock: source.fit.stock,
      'Horizon in years': settings.horizon,
      'Survey copied': settings.survey,
    }),
    'Variation to detect (τ)': settings.tau,
    'More years tried': settings.years,
    'Added surveys tried': settings.surveys,
    'Multiples of the CV tried': settings.cv,
  })
}

export const plan: RunKind<PlanRun> = {
  noun: 'Plan',
  plural: 'Plans',
  nounWithoutStock: 'Plan from a design',
  recordSchema: planOfStockSchema,
  view: (run) => planView(run, run.name),
  manuscript: (view, run, { fit }) => planManuscript(view, run, fit),
  json: ({ result, settings, source }) => ({ ...result, settings, source }),
  stockName: ({ source }) => ('fit' in source ? source.fit.stock : ''),
  seed: (run) => run.settings.seed,
  settings: (runs) => runs.map(planSettings),
}
