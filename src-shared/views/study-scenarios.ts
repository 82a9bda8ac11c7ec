/** Names and Monte Carlo errors for the scenarios of a study. */
import type { ScenarioSummary } from '../results/study'
import type { StudyDesign, Truth } from '../settings/study'

export type TruthKey = Exclude<keyof Truth, 'kind'>

export const TRUTH_LABELS: Record<TruthKey, { short: string; long: string }> = {
  tau: { short: 'True τ', long: 'Yearly variation in mortality (τ)' },
  available: { short: 'Data', long: 'Share of survey indices available' },
  cohorts: { short: 'Cohorts', long: 'Cohorts' },
  surveys: { short: 'Surveys', long: 'Surveys' },
  years: { short: 'Years', long: 'Years' },
  sigma: { short: 'σ', long: 'Survey noise (σ)' },
  M: { short: 'M', long: 'Mean natural mortality (M)' },
  omega: { short: 'ω', long: 'Survey year effects (ω)' },
}
export const TRUTH_KEYS = Object.keys(TRUTH_LABELS) as TruthKey[]

/** The true τ, and whatever else tells the scenarios apart. */
export function varyingKeys({ generator }: StudyDesign): TruthKey[] {
  return TRUTH_KEYS.filter((key) => key === 'tau' || new Set([generator[key]].flat()).size > 1)
}

export function truthValue(key: TruthKey, value: number): string | number {
  return key === 'available' ? `${Number((100 * value).toPrecision(10))}%` : value
}

export function scenarioName(truth: Truth, keys: TruthKey[]): string {
  return keys
    .map((key) => {
      const value = truthValue(key, truth[key])
      if (key === 'available') return `${value} of the data`
      const { short } = TRUTH_LABELS[key]
      return ['cohorts', 'surveys', 'years'].includes(key)
        ? `${value} ${short.toLowerCase()}`
        : `${short} = ${value}`
    })
    .join(', ')
}

export function successes({ replicates, failed }: ScenarioSummary): number {
  return replicates - failed
}

export function shareAtBound(scenario: ScenarioSummary): number | null {
  return successes(scenario) > 0 ? scenario.atBound / successes(scenario) : null
}

export function errorOfMean(scenario: ScenarioSummary): number | null {
  return scenario.sd === null ? null : scenario.sd / Math.sqrt(successes(scenario))
}
