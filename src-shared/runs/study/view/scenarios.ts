/** Names for the scenarios of a study, and the columns that its tables begin with. */
import type { StudyRun, EstimatorSummary, Replicate } from '../schema'
import { distinct } from '../../../numbers'
import { MESSY_SCENARIOS, type MessyScenario } from '../../../settings/messy-scenarios'
import { isTauAtBound } from '../../../settings/model'
import type { ByTruthKey, StudyDesign, Truth, TruthKey } from '../../../settings/study'
import { estimatorNames } from '../../../settings/study-work'
import type { Callout, Column, Table } from '../../../views/tree'

/** Whatever can tell one scenario from another. */
export type GridKey = TruthKey | 'scenario'
export type GridPoint = ByTruthKey & { scenario?: MessyScenario }

export const TRUTH_LABELS: Record<GridKey, { short: string; long: string }> = {
  scenario: { short: 'Stock', long: 'What is wrong with the stock' },
  tau: { short: 'True τ', long: 'Yearly variation in mortality (τ)' },
  available: { short: 'Data', long: 'Share of survey indices available' },
  cohorts: { short: 'Cohorts', long: 'Cohorts' },
  ages: { short: 'Ages', long: 'Ages' },
  surveys: { short: 'Surveys', long: 'Surveys' },
  years: { short: 'Years', long: 'Years' },
  sigma: { short: 'σ', long: 'Survey noise (σ)' },
  M: { short: 'M', long: 'Mean natural mortality (M)' },
  omega: { short: 'ω', long: 'Survey year effects (ω)' },
  F: { short: 'F', long: 'Fishing mortality (F)' },
  qDrift: { short: 'q drift', long: 'Steady drift in log q, a year' },
  qWalk: { short: 'q walk', long: 'Random walk in log q (SD a year)' },
  catchError: { short: 'Catch error', long: 'Error in the catch (log SD)' },
  underReporting: { short: 'Unreported', long: 'Catch unreported in the later years' },
}
export const TRUTH_KEYS = Object.keys(TRUTH_LABELS) as GridKey[]

export function axisValues({ generator }: Pick<StudyDesign, 'generator'>, key: TruthKey): number[] {
  const axes: ByTruthKey<number | number[]> = generator
  if (key === 'tau' && generator.kind === 'messy' && generator.tau === undefined)
    return distinct([generator.scenario].flat().map((name) => MESSY_SCENARIOS[name].tau))
  return [axes[key] ?? []].flat()
}

export function gridValues(design: Pick<StudyDesign, 'generator'>, key: GridKey): (number | MessyScenario)[] {
  if (key !== 'scenario') return axisValues(design, key)
  return design.generator.kind === 'messy' ? [design.generator.scenario].flat() : []
}

/** The true τ, and whatever else tells the scenarios apart. */
export function varyingKeys(design: StudyDesign): GridKey[] {
  return TRUTH_KEYS.filter((key) => key === 'tau' || new Set(gridValues(design, key)).size > 1)
}

/** A τ taken from a fit has many more digits than it deserves. */
export function truthValue(key: GridKey, value: number | MessyScenario = 0): string | number {
  if (typeof value === 'string') return MESSY_SCENARIOS[value].label
  const isShare = key === 'available' || key === 'underReporting'
  return isShare ? `${Number((100 * value).toPrecision(10))}%` : Number(value.toPrecision(4))
}

export function scenarioName(truth: GridPoint, keys: GridKey[]): string {
  return keys
    .map((key) => {
      const value = truthValue(key, truth[key])
      if (key === 'scenario') return value
      if (key === 'available') return `${value} of the data`
      const { short } = TRUTH_LABELS[key]
      return ['cohorts', 'ages', 'surveys', 'years', 'underReporting'].includes(key)
        ? `${value} ${short.toLowerCase()}`
        : `${key === 'catchError' ? short.toLowerCase() : short} = ${value}`
    })
    .join(', ')
}

/** One estimator's results in one scenario. */
export interface Outcome extends EstimatorSummary {
  truth: Truth
  /** Scenarios and estimators both count from 1. */
  scenario: number
  estimator: number
  /** The estimator's, if there are several. */
  name: string | undefined
}

/** A true τ at the bound is no variation, just as an estimate there is none. */
export function isConstant({ truth }: Pick<Outcome, 'truth'>): boolean {
  return isTauAtBound(truth.tau)
}

/** For a study of a fit, whose τ is often at the bound without anyone having chosen that. */
export function constancyWarnings(trueTaus: number[]): Callout[] {
  if (trueTaus.length === 0 || !trueTaus.every(isTauAtBound)) return []
  const text =
    'With a true τ of 0 or at its bound, a study can count only false alarms. To learn what these data can detect, give it a τ that would matter too, such as 0.1.'
  return [{ kind: 'callout', tone: 'info', title: 'Mortality is constant in these simulations', text }]
}

export function outcomesOf({ scenarios }: StudyRun): Outcome[] {
  return scenarios.flatMap((summary, scenario) =>
    (summary.estimators ?? [{ ...summary, name: undefined }]).map((one, estimator, all) => ({
      ...one,
      truth: summary.truth,
      scenario: scenario + 1,
      estimator: estimator + 1,
      name: all.length > 1 ? one.name : undefined,
    })),
  )
}

export function outcomeName({ truth, name }: Outcome, keys: GridKey[]): string {
  return [name, scenarioName(truth, keys)].filter(Boolean).join(': ')
}

export function successes({ replicates, failed }: EstimatorSummary): number {
  return replicates - failed
}

export function replicateNote(one: Replicate): string {
  if (one.tau === null) return `failed: ${one.failure}`
  const notes = [
    isTauAtBound(one.tau) && 'at the bound',
    one.unidentified && 'not identified',
    one.covered === 0 && 'its interval misses the true τ',
  ]
  return notes.filter(Boolean).join('; ')
}

export const ERROR_NOTE = '± is the Monte Carlo standard error of the figure before it.'

/** A column of a table of outcomes, with how to fill it. */
export type Measured = Column & { of: (outcome: Outcome) => string | number | null | undefined }

export function withError(column: Column, key: keyof EstimatorSummary['errors'], scale = 1): Measured[] {
  const scaled = (value: number | null = null): number | null => (value === null ? null : scale * value)
  return [
    { ...column, of: (outcome) => scaled(outcome[key]) },
    { ...column, title: '±', of: ({ errors }) => scaled(errors[key]) },
  ]
}

/** A row for each scenario and estimator. */
export function outcomeTable(
  study: StudyRun,
  heading: Pick<Table, 'id' | 'title' | 'caption'>,
  measured: Measured[],
): Table {
  const { design, scenarios } = study
  const all: Measured[] = [
    ...(scenarios.length > 1 ? [{ title: 'No.', of: ({ scenario }: Outcome) => scenario }] : []),
    ...varyingKeys(design).map((key) => ({
      title: TRUTH_LABELS[key].short,
      of: ({ truth }: { truth: GridPoint }) => truthValue(key, truth[key]),
    })),
    ...(estimatorNames(design).length > 1 ? [{ title: 'Estimator', of: ({ name }: Outcome) => name }] : []),
    ...measured,
  ]
  return {
    kind: 'table',
    ...heading,
    columns: all.map(({ title, group, decimals, significant }) => ({
      title,
      ...(group && { group }),
      ...(significant ? { significant } : decimals !== undefined && { decimals }),
    })),
    rows: outcomesOf(study).map((outcome) => all.map(({ of }) => of(outcome) ?? null)),
  }
}
