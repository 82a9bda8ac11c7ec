import type { Search } from '@main/engine/inference/searched-once'
import { refuseOversizePlan, type Extent } from '@main/engine/plan/schedule'
import type { PlanSource } from '@main/engine/plan/tasks'
import type { Plan } from '@shared/runs/plan/schema'
import type { RunSummary } from '@shared/runs'
import { findingOf } from '@shared/results/verdict'
import { resolvePlan, type PlanDesign, type PlanSettings } from '@shared/settings/plan'
import { resolveAdditions } from '@shared/settings/state-space/settings'
import { InputError } from '@shared/stock/messages'
import { appVersion } from './app'
import type { Context, Handlers } from './context'
import { cancelRecordJob, startRecordJob } from './record-jobs'

interface Origin extends Pick<RunSummary, 'stockId' | 'stockVersion'> {
  source: PlanSource
  shown: Plan['source']
  extent: Extent
  search?: Search
}

function originInFit({ store, fitJobs }: Context, id: number): Origin {
  const run = store().getRun(id)
  if (run.kind !== 'fit') {
    throw new InputError({
      code: 'not-a-fit',
      cause: `Run ${id} is a ${run.kind}, and a plan starts from a fit or a design.`,
    })
  }
  const { model } = run.settings
  if (model.family === 'state-space' && resolveAdditions(model).deviations === 'none') {
    throw new InputError({
      code: 'cannot-plan',
      cause: `The fit "${run.name}" has no yearly deviations in mortality, so it has no test to plan for.`,
      remedy: 'Fit it with proportional deviations, and plan from that run.',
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
    search: fitJobs.searchOf({ stock, settings: run.settings }),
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
  'plans.start': ({ from, settings: choices, name, workers }, context) => {
    const origin = typeof from === 'number' ? originInFit(context, from) : originInDesign(from)
    const { source, shown, extent, search, stockId, stockVersion } = origin
    const settings = resolvePlan(choices, source.model.family)
    refuseOversizePlan(extent, settings)
    return startRecordJob(
      {
        label: { kind: 'plan', name: name ?? planName(origin, settings), stockId, stockVersion },
        workers,
        work: async (controls): Promise<Plan> => {
          const { runPlan } = await import('@main/jobs/plan-job')
          const result = await runPlan({ source, settings, extent, search, ...controls })
          return { source: shown, settings, result, appVersion }
        },
        eventOf: (plan) => ({ type: 'plan-progress', plan }),
      },
      context,
    )
  },

  'plans.cancel': cancelRecordJob,
}
