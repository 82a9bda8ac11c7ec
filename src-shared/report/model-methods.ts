/** The cohort model in words and equations, with only the terms that its settings switch on. */
import { listed } from '../numbers'
import type { FitSettings } from '../settings/fit'
import { BOUNDS } from '../settings/parameters'
import { type CohortSettings } from '../settings/cohort'
import type { ModelChoices } from '../settings/model'
import { paragraph } from '../views/nodes'
import { optionFacts } from '../views/settings-facts'
import type { ChapterNode, Equation } from './document'
import type { Citation } from './references'

type Optimisers = Omit<FitSettings, 'model'>

export interface MethodText {
  /** Tells this model from the others in a report of several. */
  name: string
  model: CohortSettings
  mortalityIsKnown: boolean
  /** Null if there may be some, but their names are not at hand. */
  covariates: string[] | null
  /** Left out where the model is not fitted in the usual way. */
  optimisers?: Optimisers
}

type Step = ChapterNode[]

export const equation = (text: string): Equation => ({ kind: 'equation', text })

export const present = (parts: (string | false)[]): string[] => parts.filter((part) => part !== false)
export const sentences = (...parts: (string | false)[]): ChapterNode => paragraph(present(parts).join(' '))

function mortality({ model, mortalityIsKnown, covariates }: MethodText): Step {
  const level = model.fix?.M
  const hasLevel = model.estimateM || level !== undefined
  const terms: [symbol: string, meaning: string | false][] = [
    ['m_{j,t}', mortalityIsKnown && 'the known mortality m'],
    ['M', hasLevel && (level === undefined ? 'an estimated level M' : `a level M fixed at ${level}`)],
    [
      'Σ_{k} β_{k} x_{t,k}',
      covariates?.length !== 0 &&
        `the effects β of ${covariates ? `the yearly covariates x (${covariates.join(', ')})` : 'any yearly covariates x'}`,
    ],
    ['ε_{t}', 'a yearly deviation ε that all cohorts share'],
  ]
  const used = terms.filter(([, meaning]) => meaning !== false)
  const meanings = listed(present(used.map(([, meaning]) => meaning)))
  return [
    paragraph(`The natural mortality z of cohort j in year t is made of ${meanings}:`),
    equation(`z_{j,t} = ${used.map(([symbol]) => symbol).join(' + ')}`),
  ]
}

function deviations({ model }: MethodText): Step {
  const size = 'The deviations have mean 0 and standard deviation τ'
  return model.ar1
    ? [
        paragraph(`${size}, and form a stationary series with correlation ρ between neighbouring years:`),
        equation('ε_{t} = ρ ε_{t−1} + τ (1 − ρ^{2})^{1/2} u_{t},   u_{t} ∼ Normal(0, 1)'),
      ]
    : [paragraph(`${size}, and are independent between years:`), equation('ε_{t} ∼ Normal(0, τ^{2})')]
}

function survival(catchTiming: number): [when: string, numbers: string] {
  if (catchTiming === 0) return ['before any', '(N_{j,t} − C_{j,t}) exp(−z_{j,t})']
  if (catchTiming === 1) return ['after all', 'N_{j,t} exp(−z_{j,t}) − C_{j,t}']
  const rest = Number((1 - catchTiming).toPrecision(12))
  return [`after a share κ = ${catchTiming}`, `N_{j,t} exp(−z_{j,t}) − C_{j,t} exp(−${rest} z_{j,t})`]
}

function dynamics({ model }: MethodText): Step {
  const [when, numbers] = survival(model.catchTiming)
  return [
    sentences(
      model.anchor === 'survivors'
        ? 'Each cohort’s survivors after its last catch are a parameter, and its numbers N are traced back from them.'
        : 'Each cohort’s numbers N in its first year are a parameter, and are carried forward.',
      `The catch C is taken as exact, and is removed ${when} of the year’s natural mortality:`,
    ),
    equation(`N_{j,t+1} = ${numbers}`),
  ]
}

function surveys({ model }: MethodText): Step {
  const [byAge, bySurvey] = [model.catchability === 'age', model.sigma === 'survey']
  const terms = present([
    `log q_{${byAge ? 's,a' : 's'}}`,
    '(1 − f_{s}) log N_{j,t}',
    'f_{s} log N_{j,t+1}',
    model.yearEffects && 'ω_{s} w_{s,t}',
    `${bySurvey ? 'σ_{s}' : 'σ'} e_{j,s,t}`,
  ])
  return [
    sentences(
      `Survey s is taken at a fraction f of the year. Its index I has a catchability q for ${byAge ? 'each age a' : 'all ages'},`,
      `and lognormal noise whose size σ is ${bySurvey ? 'its own' : 'common to all surveys'}.`,
      model.yearEffects
        ? 'A survey with two ages or more in some year also has year effects of size ω, which move all its ages together. The w and e are independent standard normals:'
        : 'There are no survey year effects. The e are independent standard normals:',
    ),
    equation(`log I_{j,s,t} = ${terms.join(' + ')}`),
  ]
}

export function restrictions({ model }: { model: ModelChoices }): Step {
  return optionFacts(model).map(({ label, value }) => paragraph(`${label}: ${value}.`))
}

function likelihood({ model, covariates }: MethodText): Step {
  const flat = present(['log q', covariates?.length !== 0 && 'β', model.estimateM && 'M'])
  return [
    sentences(
      `The random effects v (${model.yearEffects ? 'ε and w' : 'the ε'}) are integrated out of the joint log-likelihood L by the Laplace approximation.`,
      model.likelihood === 'reml' &&
        `The likelihood is restricted (REML): it also integrates out ${listed(flat)}, under flat priors.`,
      'With v* the mode of these n effects, and H the exact Hessian of L there, the parameters θ maximise',
    ),
    equation('L*(θ) = L(θ, v*) − ½ log det(−H) + ½ n log 2π'),
  ]
}

const usesCurvature = ({ outer }: Optimisers): boolean => outer.startsWith('gss-')

export function optimiserSources(optimisers: Optimisers | undefined): Citation[] {
  return optimisers && usesCurvature(optimisers) ? ['curvature'] : []
}

export function describeOptimisers(optimisers: Optimisers): string {
  const { outer, inner, innerTolerance } = optimisers
  const outerName =
    outer === 'bfgs' ? 'a bounded quasi-Newton method on the exact gradient' : `the method “${outer}”`
  const tolerance = innerTolerance === null ? 'that tightens as the search converges' : `of ${innerTolerance}`
  return [
    `The search over θ uses ${outerName}${usesCurvature(optimisers) ? ' (after Frimannslund and Steihaug 2006)' : ''},`,
    `and the mode is found by ${inner === 'newton' ? 'Newton’s method' : `the method “${inner}”`}, to a tolerance ${tolerance}.`,
  ].join(' ')
}

export function describeBounds(bounds: string[]): string {
  return `The bounds include ${listed(bounds.map((bound) => bound.replaceAll(' ', '\u00a0')))}.`
}

function search({ model, optimisers }: MethodText): Step {
  if (!optimisers) return []
  const bounds = present([
    `τ ≥ ${BOUNDS.tau}`,
    `σ ≥ ${BOUNDS.sigma}`,
    model.yearEffects && `ω ≥ ${BOUNDS.omega}`,
    model.ar1 && `|ρ| ≤ ${BOUNDS.rho}`,
  ])
  return [
    sentences(
      describeOptimisers(optimisers),
      describeBounds(bounds),
      model.fix?.tau === undefined &&
        `The likelihood can peak both at ${model.yearEffects ? 'the bounds of τ and ω' : 'τ’s bound'} and inside; the highest peak found is kept.`,
    ),
  ]
}

/** One part of a model's description. `ifAbsent` is said of a model that lacks it, where the first model has it. */
export interface MethodStep<Method> {
  describe: (method: Method) => Step
  ifAbsent?: string
}

export const NO_RESTRICTIONS = 'Nothing is fixed, tied or left out.'

/** The first in full, and the others where they differ from it. */
export function withDifferences<Method extends { name: string }>(
  opening: string,
  steps: MethodStep<Method>[],
  [first, ...others]: Method[],
): ChapterNode[] {
  const differences = others.flatMap((method): ChapterNode[] => {
    const changed = steps.filter(
      ({ describe }) => JSON.stringify(describe(method)) !== JSON.stringify(describe(first)),
    )
    if (changed.length === 0) return []
    const absent = changed.flatMap(({ describe, ifAbsent }) =>
      ifAbsent && describe(method).length === 0 ? paragraph(ifAbsent) : [],
    )
    return [
      { kind: 'section', id: method.name, title: `Where ${method.name} differs`, children: [] },
      ...changed.flatMap(({ describe }) => describe(method)),
      ...absent,
    ]
  })
  return [
    sentences(opening, differences.length > 0 && `It is given here for ${first.name}.`),
    ...steps.flatMap(({ describe }) => describe(first)),
    ...differences,
  ]
}

const STEPS: MethodStep<MethodText>[] = [
  ...[mortality, deviations, dynamics, surveys].map((describe) => ({ describe })),
  { describe: restrictions, ifAbsent: NO_RESTRICTIONS },
  ...[likelihood, search].map((describe) => ({ describe })),
]

export function modelMethods(methods: MethodText[]): ChapterNode[] {
  const opening =
    'The model follows cohorts through their catches and surveys. It extends that of Frimannslund and Skaug (2006).'
  return withDifferences(opening, STEPS, methods)
}

export function modelSources(methods: MethodText[]): Citation[] {
  return ['model', ...new Set(methods.flatMap(({ optimisers }) => optimiserSources(optimisers)))]
}
