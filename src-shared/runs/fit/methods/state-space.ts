/** The methods section of one or more state-space fits. */
import { listed } from '../../../numbers'
import type { ChapterNode } from '../../../report/document'
import {
  describeBounds,
  describeOptimisers,
  equation,
  optimiserSources,
  present,
  restrictions,
  sentences,
  withDifferences,
  NO_RESTRICTIONS,
  type MethodStep,
} from '../../../report/model-methods'
import type { Citation } from '../../../report/references'
import { BOUNDS, type ParameterName } from '../../../settings/parameters'
import { paragraph } from '../../../views/nodes'
import type { StateSpaceFit } from '../schema'
import { describeOrigin } from '../structure-origin'
import { estimateOf } from '../view/state-space/additions'
import { catches, dataRules, drift, errors, hasCorrelatedErrors, sharing, surveys } from './observations'
import { deviations, fishing, mortality, numbers, recruitment, summaries } from './population'

export const STATE_SPACE_OPENING =
  'The model is the state-space assessment model (SAM) of Nielsen and Berg (2014)'

function origin({ result, data }: StateSpaceFit): ChapterNode[] {
  const { structure } = result.model
  const { ignored = [] } = structure
  return [
    sentences(
      describeOrigin(structure, data.stock),
      ignored.length > 0 &&
        `The fit goes on without ${listed(ignored)}, which Taufit cannot fit, so it is not quite the model that the configuration describes.`,
    ),
  ]
}

function likelihood({ result }: StateSpaceFit): ChapterNode[] {
  const states = present([
    'log N',
    'log F',
    result.model.deviations !== 'none' && 'u',
    result.drifts.length > 0 && 'v',
  ])
  const hasUnseen = result.warnings.some(({ code }) => code === 'unseen-cohort')
  return [
    sentences(
      `The states y (${listed(states)}) are integrated out of the joint log-likelihood J by the Laplace approximation, keeping every constant.`,
      `The first year’s log N and log F have flat priors of density 1${hasUnseen ? ', but a cohort that is never observed by itself has a wide normal prior' : ''}.`,
      'With y* the mode of these n states, and H the exact Hessian of J there, the parameters θ maximise',
    ),
    equation('L*(θ) = J(θ, y*) − ½ log det(−H) + ½ n log 2π'),
  ]
}

const BOUND_WORDS: Partial<Record<ParameterName, string>> = {
  tau: `τ ≥ ${BOUNDS.tau}`,
  sigma: `σ ≥ ${BOUNDS.sigma}`,
  omega: `ω ≥ ${BOUNDS.omega}`,
  eta: `η ≥ ${BOUNDS.processSd}`,
  sdN: `s ≥ ${BOUNDS.processSd}`,
  rho: `|ρ| ≤ ${BOUNDS.rho}`,
}

function search({ result, settings }: StateSpaceFit): ChapterNode[] {
  const bounds = Object.entries(BOUND_WORDS).flatMap(([name, words]) =>
    estimateOf(result, name as ParameterName) ? words : [],
  )
  return [
    sentences(
      describeOptimisers(settings),
      describeBounds(bounds),
      'The likelihood can peak both at the bound of a standard deviation and inside; the highest peak found is kept.',
    ),
    paragraph(
      'The 95% bands of SSB, mean F, recruits and drift are exp(log estimate ± 1.96 SE), where the standard error includes the uncertainty of both the states and the parameters that are not at a bound.',
    ),
  ]
}

const STEPS: MethodStep<StateSpaceFit>[] = [
  ...[origin, dataRules, numbers, recruitment, fishing, mortality, deviations, catches, surveys].map(
    (describe) => ({ describe }),
  ),
  { describe: drift, ifAbsent: 'There is no drift.' },
  ...[errors, sharing, summaries].map((describe) => ({ describe })),
  { describe: ({ result }) => restrictions(result), ifAbsent: NO_RESTRICTIONS },
  ...[likelihood, search].map((describe) => ({ describe })),
]

export function stateSpaceMethods(fits: (StateSpaceFit & { name: string })[]): ChapterNode[] {
  const isExtended = fits.some(({ result }) =>
    (['tau', 'mLevel', 'beta', 'omega', 'eta'] as const).some((name) => estimateOf(result, name)),
  )
  return withDifferences(
    `${STATE_SPACE_OPENING}${isExtended ? ', with the additions below' : ''}.`,
    STEPS,
    fits,
  )
}

export function stateSpaceSources(fits: StateSpaceFit[]): Citation[] {
  const correlated: Citation[] = fits.some(hasCorrelatedErrors) ? ['correlated-errors'] : []
  return ['state-space', ...correlated, ...fits.flatMap(({ settings }) => optimiserSources(settings))]
}
