/** The work that a design asks for: who fits, and which data sets. */
import type { ModelChoices } from './model'
import { resolveAdditions } from './state-space/settings'
import {
  countScenarios,
  estimatorSchema,
  expandScenarios,
  MAX_SCENARIOS,
  MAX_STUDY_FITS,
  type ByTruthKey,
  type Estimator,
  type Measure,
  type StudyDesign,
  type Truth,
} from './study'

/** A critical value rests on as many data sets as a scenario has, but by default on no fewer than this. */
const USUAL_NULL_REPLICATES = 199

export function measures({ measure }: StudyDesign, what: Measure): boolean {
  return measure?.includes(what) ?? false
}

/** A preset or another family starts afresh, though a stock's structure stays. Other keys only replace their own. */
export function overlayModel(base: ModelChoices, changes: ModelChoices): ModelChoices {
  const wasStateSpace = base.family === 'state-space'
  const isStateSpace = changes.family
    ? changes.family === 'state-space'
    : wasStateSpace && changes.preset !== 'paper'
  if (isStateSpace !== wasStateSpace) return changes
  if (changes.preset === undefined) return { ...base, ...changes } as ModelChoices
  if (!wasStateSpace) return changes
  const { family, structure, ignoreUnsupported } = base
  return {
    family,
    ...(structure && { structure }),
    ...(ignoreUnsupported && { ignoreUnsupported }),
    ...changes,
  } as ModelChoices
}

/** What a run left out is a gap in its data by now, and a τ that it fixed or lacked is for a study to estimate. */
export function modelForStudy(ofRun: ModelChoices): ModelChoices {
  const model = { ...ofRun, ...(ofRun.fix && { fix: { ...ofRun.fix } }) }
  delete model.leaveOut
  delete model.fix?.tau
  if (model.family === 'state-space' && resolveAdditions(model).deviations === 'none')
    model.deviations = 'proportional'
  return model
}

/** A design's estimators, each with its whole model. A design that lists none has one. */
export function estimatorsOf({ model, estimators }: StudyDesign): Estimator[] {
  return (estimators ?? [estimatorSchema.parse({})]).map((estimator) => ({
    ...estimator,
    model: overlayModel(model, estimator.model),
  }))
}

export function fitsStateSpace(design: StudyDesign): boolean {
  return estimatorsOf(design).some(({ model }) => model.family === 'state-space')
}

/** The paper's design and a fit's stock may lack it. `source` is that of a study of a fit. */
export function knowsMortality(
  { kind }: Pick<Truth, 'kind'>,
  source?: { mortalityIsKnown: boolean },
): boolean {
  return kind === 'fit' ? (source?.mortalityIsKnown ?? false) : kind !== 'paper'
}

function plainName({ name, calibrate }: Estimator, position: number): string {
  return name ?? (calibrate ? 'Calibrated' : `Estimator ${position + 1}`)
}

/** The estimators' names, no two of which are alike. */
export function estimatorNames({ estimators = [] }: Pick<StudyDesign, 'estimators'>): string[] {
  const names = estimators.map(plainName)
  return names.map((name, position) => (names.indexOf(name) < position ? `${name} (${position + 1})` : name))
}

/** Data sets of one truth: a scenario of the grid, or the same at τ = 0 for a critical value. */
export interface ReplicateSeries {
  truth: Truth
  replicates: number
  isNull: boolean
}

/** What a critical value is simulated from. An analyst cannot know what is wrong with a messy stock, so that goes too. */
function underNull<Values extends Pick<Truth, 'kind'>>(values: Values): Values {
  return { ...values, ...(values.kind === 'messy' && { scenario: 'clean' }), tau: 0 }
}

/** Equal for scenarios that share a critical value. */
export function nullKey(truth: Truth): string {
  return JSON.stringify(underNull(truth))
}

export function nullReplicatesOf({ nullReplicates, replicates }: StudyDesign): number {
  return nullReplicates ?? Math.max(replicates, USUAL_NULL_REPLICATES)
}

function nullTruths(design: StudyDesign): Truth[] {
  const { generator } = design
  const needed = measures(design, 'power') && estimatorsOf(design).some(({ calibrate }) => !calibrate)
  return needed ? expandScenarios({ generator: underNull(generator) }) : []
}

/** The grid, then whatever power needs. Results are stored by position in this list. */
export function seriesOf(design: StudyDesign): ReplicateSeries[] {
  return [
    ...expandScenarios(design).map((truth) => ({ truth, replicates: design.replicates, isNull: false })),
    ...nullTruths(design).map((truth) => ({ truth, replicates: nullReplicatesOf(design), isNull: true })),
  ]
}

export function countFits(design: StudyDesign): number {
  const dataSets =
    countScenarios(design) * design.replicates + nullTruths(design).length * nullReplicatesOf(design)
  return dataSets * (design.estimators?.length ?? 1)
}

export interface Excess {
  cause: string
  remedy: string
}

export function excessOver(limit: number, count: number, what: string, remedy: string): Excess | undefined {
  if (count <= limit) return undefined
  const [has, most] = [count, limit].map((number) => number.toLocaleString('en'))
  return { cause: `The design has ${has} ${what}, and the limit is ${most}.`, remedy }
}

/** How a design exceeds the limits on a study's size. It never lists the grid, which may be too large. */
export function gridExcess(design: StudyDesign): Excess | undefined {
  return (
    excessOver(
      MAX_SCENARIOS,
      countScenarios(design),
      'scenarios',
      'List fewer values, or split the study.',
    ) ?? excessOver(MAX_STUDY_FITS, countFits(design), 'fits', 'Use fewer replicates or scenarios.')
  )
}

/** A state-space fit takes about this many times as long as a cohort fit of the same stock. */
const STATE_SPACE_COST = 200

/** About how many of the paper's fits the study is worth, to within a factor of ten, without timing it. */
export function roughCost(design: StudyDesign): number {
  const {
    years = 40,
    surveys = 2,
    ages = 8,
    cohorts = ages,
  }: ByTruthKey<number | number[]> = design.generator
  const indices = [years, surveys, cohorts].reduce<number>(
    (size, axis) => size * Math.max(...[axis].flat()),
    1,
  )
  const effort = estimatorsOf(design).map(
    ({ model, outer, calibrate }) =>
      (model.family === 'state-space' ? STATE_SPACE_COST : 1) *
      ((outer === 'bfgs' ? 1 : 100) + (calibrate ? 2000 : 0)),
  )
  const perFit = (indices / 320) * (design.generator.kind === 'paper' ? 1 : 5) * Math.max(...effort)
  return countFits(design) * perFit
}

/** In fits of the paper's design: about a batch's worth. */
const SLOW_FIT = 500

export function hasSlowFits(design: StudyDesign): boolean {
  return roughCost(design) > SLOW_FIT * countFits(design)
}
