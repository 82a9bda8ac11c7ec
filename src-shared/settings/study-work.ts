/** The work that a design asks for: who fits, and which data sets. */
import type { CohortChoices } from './cohort'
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

/** A preset starts afresh; other keys only replace their own. */
export function overlayModel(base: CohortChoices, changes: CohortChoices): CohortChoices {
  return changes.preset === undefined ? { ...base, ...changes } : changes
}

/** What a run left out is a gap in its data by now, and a τ that it fixed is for a study to estimate. */
export function modelForStudy(ofRun: CohortChoices): CohortChoices {
  const model = { ...ofRun, ...(ofRun.fix && { fix: { ...ofRun.fix } }) }
  delete model.leaveOut
  delete model.fix?.tau
  return model
}

/** A design's estimators, each with its whole model. A design that lists none has one. */
export function estimatorsOf({ model, estimators }: StudyDesign): Estimator[] {
  return (estimators ?? [estimatorSchema.parse({})]).map((estimator) => ({
    ...estimator,
    model: overlayModel(model, estimator.model),
  }))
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

/** Equal for scenarios that differ only in τ, which share a critical value. */
export function nullKey(truth: Truth): string {
  return JSON.stringify({ ...truth, tau: 0 })
}

export function nullReplicatesOf({ nullReplicates, replicates }: StudyDesign): number {
  return nullReplicates ?? Math.max(replicates, USUAL_NULL_REPLICATES)
}

function nullTruths(design: StudyDesign): Truth[] {
  const { generator } = design
  const needed = measures(design, 'power') && estimatorsOf(design).some(({ calibrate }) => !calibrate)
  return needed ? expandScenarios({ generator: { ...generator, tau: 0 } }) : []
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
    ({ outer, calibrate }) => (outer === 'bfgs' ? 1 : 100) + (calibrate ? 2000 : 0),
  )
  const perFit = (indices / 320) * (design.generator.kind === 'paper' ? 1 : 5) * Math.max(...effort)
  return countFits(design) * perFit
}
