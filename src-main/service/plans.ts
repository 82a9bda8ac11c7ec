import { refuseOversizePlan, type Extent } from '@main/engine/plan/schedule'
import type { PlanSource } from '@main/engine/plan/tasks'
import type { Store } from '@main/store'
import type { Plan } from '@shared/runs/plan/schema'
import type { RunSummary } from '@shared/runs'
import { findingOf } from '@shared/results/verdict'
import type { PlanDesign, PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import { appVersion } from './app'
import type { Handlers } from './context'
import { cancelRecordJob, startRecordJob } from './record-jobs'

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
  const { model } = run.settings
  if (model.family === 'state-space') {
    throw new InputError({
      code: 'cohort-model-only',
      cause: `Run ${id} is a state-space fit, and plans are for the cohort model only.`,
      remedy: 'Fit the stock with the cohort model, and plan from that run.',
    })
  }
  const { stock } = run.data
  const { converged, fitted, epsilon } = run.result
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
    source: { stock, model },
    shown: {
      fit: { name: run.name, stock: stock.name, simulated: stock.simulated, converged, ...findingOf(run) },
    },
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

export const planHandlers: Handlers<'plans'> = {
  'plans.start': ({ from, settings, name, workers }, context) => {
    const origin = typeof from === 'number' ? originInFit(context.store(), from) : originInDesign(from)
    const { source, shown, extent, stockId, stockVersion } = origin
    refuseOversizePlan(extent, settings)
    return startRecordJob(
      {
        label: { kind: 'plan', name: name ?? planName(origin, settings), stockId, stockVersion },
        workers,
        work: async (controls): Promise<Plan> => {
          const { runPlan } = await import('@main/jobs/plan-job')
          const result = await runPlan({ source, settings, extent, ...controls })
          return { source: shown, settings, result, appVersion }
        },
        eventOf: (plan) => ({ type: 'plan-progress', plan }),
      },
      context,
    )
  },

  'plans.cancel': cancelRecordJob,
}
