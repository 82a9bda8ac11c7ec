/** What the screens call each setting, so that an error can use the words of the field that it is about. */
import { capitalised } from '../numbers'
import type { Problem } from '../stock/messages'
import type { CohortSettings } from './cohort'
import { PARAMETER_NAMES, PARAMETERS } from './parameters'
import type { StructureKey } from './state-space/structure'
import type { TruthKey } from './study'

/** Its cause and remedy name a setting by its key, as files and commands do. A screen shows `onScreen` instead. */
export interface SettingProblem extends Problem {
  onScreen?: Partial<Pick<Problem, 'cause' | 'remedy'>>
}

export function forScreen({ onScreen, ...problem }: SettingProblem): Problem {
  return { ...problem, ...onScreen }
}

export const MODEL_LABELS: Record<Exclude<keyof CohortSettings, 'family'> | 'preset', string> = {
  preset: 'Start from',
  yearEffects: 'Survey year effects (ω)',
  estimateM: 'Estimate mean mortality (M)',
  ar1: 'Correlated years, AR(1) (ρ)',
  catchability: 'Catchability (q)',
  sigma: 'Survey noise (σ)',
  anchor: 'Cohort size (N) is estimated as',
  catchTiming: 'Catch timing (κ)',
  likelihood: 'Likelihood',
  fix: 'Fixed parameters',
  tieQFrom: 'Tied catchability',
  leaveOut: 'Indices left out',
}

export const STATE_SPACE_LABELS = {
  deviations: 'Yearly deviations in mortality',
  ar1: MODEL_LABELS.ar1,
  byAge: 'A deviation for each age',
  yearEffects: MODEL_LABELS.yearEffects,
  drift: 'Survey drift (η)',
  catchYearEffects: 'Catch year effects (ω)',
  catchDrift: 'Catch drift (η)',
  estimateM: 'Estimate the level of M (L)',
  mPriorSd: 'Prior SD of log L',
  varyingAges: 'Ages at which mortality varies',
}

export const STRUCTURE_LABELS: Record<StructureKey | 'fleets', string> = {
  fGroups: 'Fishing (F)',
  fSdGroups: 'SD of F',
  nSdGroups: 'Process SD',
  qGroups: 'Catchability (q)',
  powerGroups: 'Power',
  sigmaGroups: 'Noise (σ)',
  distanceGroups: 'AR distances',
  catchScaling: 'Catch scaling',
  ages: 'Ages of the structure',
  fCorrelation: 'Correlation of F between ages',
  recruitment: 'Recruitment',
  recruitmentBreaks: 'Years that end a period',
  meanFAges: 'Ages of mean F',
  fleets: 'Fleets',
  measures: 'Measures',
  errors: 'Errors between ages',
  plusGroup: 'Last age is a plus group',
}

const FIX_LABELS = Object.fromEntries(PARAMETER_NAMES.map((name) => [name, PARAMETERS[name].label]))

export const GENERATOR_LABELS: Record<TruthKey | 'kind' | 'run' | 'scenario', string> = {
  kind: 'Simulate from',
  run: 'Fit',
  scenario: 'What is wrong with the stock',
  tau: 'True variation in mortality (τ)',
  available: 'Share of indices available',
  years: 'Years',
  cohorts: 'Cohorts',
  ages: 'Ages',
  surveys: 'Surveys',
  M: 'Mean mortality (M)',
  F: 'Fishing mortality (F)',
  sigma: 'True survey noise (σ)',
  omega: 'True survey year effects (ω)',
  qDrift: 'Steady drift in catchability',
  qWalk: 'Random walk in catchability',
  catchError: 'Error in the catch',
  underReporting: 'Share of the catch unreported',
}

/** The settings of fits, studies, plans and comparisons that lie outside a model or a generator. */
export const LABELS = {
  outer: 'Outer optimiser',
  inner: 'Inner optimiser',
  innerTolerance: 'Inner tolerance',
  level: 'Confidence level',
  peels: 'Retrospective peels',
  calibrate: 'Calibrate every fit',
  replicates: 'Replicates',
  nullReplicates: 'Stocks at τ = 0',
  seed: 'Seed',
  tau: 'Variation to detect (τ)',
  horizon: 'Years of extra effort',
  survey: 'An added survey copies',
  years: 'More years to try',
  surveys: 'Added surveys to try',
  cv: 'Multiples of the CV to try',
  n: 'Variables (n)',
  noise: 'Add noise',
  differences: 'Gradients by differences',
  trials: 'First steps',
  tolerance: 'Solved within',
  mostEvaluations: 'Most evaluations',
  mostSeconds: 'Most seconds',
}

function lookUp(labels: Record<string, string>, key = ''): string | undefined {
  return Object.hasOwn(labels, key) ? labels[key] : undefined
}

/** As in "plusGroup" → "Plus group". */
function inWords(key: string): string {
  return capitalised(key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).trim())
}

/** `path` leads to the setting from the top of any call's input. */
export function labelOf(path: PropertyKey[]): string {
  const keys = path.filter((key) => typeof key === 'string')
  const under = (parent: string, labels: Record<string, string>): string | undefined =>
    keys.includes(parent) ? lookUp(labels, keys[keys.indexOf(parent) + 1]) : undefined
  const fixed = under('fix', FIX_LABELS)
  if (fixed) return `Fixed ${fixed.charAt(0).toLowerCase()}${fixed.slice(1)}`
  const last = keys.at(-1) ?? 'value'
  return (
    under('model', MODEL_LABELS) ??
    under('model', STATE_SPACE_LABELS) ??
    under('structure', STRUCTURE_LABELS) ??
    under('generator', GENERATOR_LABELS) ??
    lookUp(LABELS, last) ??
    inWords(last)
  )
}
