import { methodsOf, type SimulatedMethod } from '../fit/methods'
import type { FitRun } from '../fit/schema'
import type { PlanRun } from './schema'
import { ENOUGH_POWER } from '../../settings/plan'
import { paragraph } from '../../views/nodes'
import { grouped, percent } from '../../numbers'
import type { View } from '../../views/tree'
import { command, flag } from '../../report/command'
import type { ChapterNode, Manuscript } from '../../report/document'
import { sentences } from '../../report/model-methods'
import { assemble, reproduction, simulationStamp } from '../../report/outline'

function power({ settings }: PlanRun): ChapterNode[] {
  return [
    { kind: 'section', id: 'power', title: 'The chance of detection', children: [] },
    sentences(
      `At each point of a curve, ${grouped(settings.replicates)} data sets are simulated with variation, under the assumptions above.`,
      'Each is refitted with τ at its bound and given the score of the calibrated test, and one data set without variation is simulated from that refit and scored too.',
      'Those second scores are pooled for the critical value at 5%, allowing for each data set’s information. The chance of detection is the share of the first that exceed it.',
      `A curve is taken as straight between its points, and ${percent(ENOUGH_POWER)} counts as enough. An effort is said to reach that, or to fall short, only if the whole 95% Monte Carlo band does.`,
    ),
  ]
}

function planCommand({ source, settings }: PlanRun, fit?: FitRun): ChapterNode[] {
  const { tau, survey, horizon, years, surveys, cv, replicates, seed } = settings
  const origin =
    'design' in source
      ? [flag('--design', source.design)]
      : [[fit?.id ?? 'FIT'], flag('--survey', survey), flag('--horizon', horizon)]
  const curves = Object.entries({ years, surveys, cv }).map(([name, points]) => [`--${name}`, points.join()])
  const where =
    'design' in source
      ? 'In any store:'
      : fit
        ? `In the store that holds run ${fit.id}, the fit behind this plan:`
        : `The fit “${source.fit.name}” is no longer in the store. Repeat it, and put its number for FIT:`
  return [
    paragraph(where),
    command('plan', [...origin, ['--tau', tau], ...curves, ['--replicates', replicates], ['--seed', seed]]),
  ]
}

function methodOf({ source, result: { model } }: PlanRun, fit?: FitRun): SimulatedMethod {
  const name = 'the plan'
  if (model.family === 'state-space') return { name, model }
  return {
    name,
    model,
    mortalityIsKnown:
      'design' in source
        ? source.design.generator.kind === 'fished'
        : fit
          ? fit.data.stock.mortality !== null
          : !model.estimateM,
    covariates: 'design' in source ? [] : fit ? Object.keys(fit.result.beta ?? {}) : null,
  }
}

/** `fit` is the one that it was made from, if the store still has it. */
export function planManuscript(view: View, plan: PlanRun, fit?: FitRun): Manuscript {
  const { settings, appVersion } = plan
  const { methods, sources } = methodsOf([], [methodOf(plan, fit)])
  return assemble(view, {
    methods: [...methods, ...power(plan)],
    sources,
    reproduce: reproduction(simulationStamp(settings.seed, appVersion, fit), planCommand(plan, fit)),
  })
}
