/** The methods of models that are fitted to simulated stocks, where there is no one fit to describe. */
import { listed } from '../../../numbers'
import type { ChapterNode } from '../../../report/document'
import {
  describeOptimisers,
  equation,
  NO_RESTRICTIONS,
  optimiserSources,
  present,
  restrictions,
  sentences,
  withDifferences,
  type MethodStep,
  type MethodText,
} from '../../../report/model-methods'
import type { Citation } from '../../../report/references'
import { resolveAdditions, type StateSpaceChoices } from '../../../settings/state-space/settings'
import { STATE_SPACE_OPENING } from './state-space'

export interface StateSpaceMethod extends Pick<MethodText, 'name' | 'optimisers'> {
  model: StateSpaceChoices
}

const isOn = (setting: boolean | string[]): boolean =>
  typeof setting === 'boolean' ? setting : setting.length > 0

function population(): ChapterNode[] {
  return [
    sentences(
      'The log numbers N at age a in year t follow total mortality Z = F + M with a normal error of SD s, and any plus group also keeps its own survivors.',
      'Log F is a random walk. Recruitment, and which ages share a parameter, follow the model’s structure.',
    ),
    equation('log N_{a+1,t+1} ∼ Normal(log N_{a,t} − Z_{a,t}, s^{2})'),
  ]
}

function mortality({ model }: StateSpaceMethod): ChapterNode[] {
  const { deviations, ar1, byAge, estimateM, mPriorSd } = resolveAdditions(model)
  const prior = mPriorSd > 0 ? `, under a normal prior of SD ${mPriorSd} on log L` : ''
  return [
    sentences(
      `Natural mortality is the known m, whose mean is μ, times a level L that is ${estimateM ? `estimated${prior}` : `held at ${model.fix?.mLevel ?? 1}`}.`,
      `Its deviations u are standard normal, ${ar1 ? 'autocorrelated' : 'independent'} between years, and ${byAge ? 'correlated between' : 'shared by'} the varying ages.`,
      'The effects of any covariates are added to τu:',
    ),
    equation(
      deviations === 'additive'
        ? 'M_{a,t} = L m_{a,t} + τ u_{t}'
        : 'M_{a,t} = L m_{a,t} exp(τ u_{t} / (L μ))',
    ),
  ]
}

function observations({ model }: StateSpaceMethod): ChapterNode[] {
  const { yearEffects, catchYearEffects, drift, catchDrift } = resolveAdditions(model)
  const those = (ofSurveys: boolean | string[], ofCatch: boolean): string =>
    listed(
      present([
        isOn(ofSurveys) && (ofSurveys === true ? 'the surveys' : 'the chosen surveys'),
        ofCatch && 'the catch',
      ]),
    )
  const [effects, drifts] = [those(yearEffects, catchYearEffects), those(drift, catchDrift)]
  const term = (isThere: boolean): string => (isThere ? ' + η v_{t}' : '')
  return [
    sentences(
      'The catch C, and the index I of a survey at a fraction f of the year, have normal errors e on the log scale.',
      effects ? `For ${effects}, these include year effects of size ω.` : 'There are no year effects.',
      drifts
        ? `For ${drifts}, there is also a drift of size η, where v is a random walk of unit steps:`
        : 'There is no drift:',
    ),
    equation(`log C_{a,t} = log(N_{a,t} F_{a,t} (1 − exp(−Z_{a,t})) / Z_{a,t})${term(catchDrift)} + e`),
    equation(`log I_{a,t} = log q_{a} + log N_{a,t} − f Z_{a,t}${term(isOn(drift))} + e`),
  ]
}

function likelihood({ optimisers }: StateSpaceMethod): ChapterNode[] {
  return [
    sentences(
      'All the states are integrated out by the Laplace approximation, with the exact Hessian.',
      optimisers !== undefined && describeOptimisers(optimisers),
    ),
  ]
}

const STEPS: MethodStep<StateSpaceMethod>[] = [
  ...[population, mortality, observations].map((describe) => ({ describe })),
  { describe: restrictions, ifAbsent: NO_RESTRICTIONS },
  { describe: likelihood },
]

export function simulatedMethods(methods: StateSpaceMethod[]): ChapterNode[] {
  return withDifferences(`${STATE_SPACE_OPENING}, with varying natural mortality.`, STEPS, methods)
}

export function simulatedSources(methods: StateSpaceMethod[]): Citation[] {
  return ['state-space', ...methods.flatMap(({ optimisers }) => optimiserSources(optimisers))]
}
