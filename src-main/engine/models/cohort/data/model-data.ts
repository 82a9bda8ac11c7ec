/** A cohort from its first catch year to its last. */
export interface Cohort {
  /** Year less age. */
  label: number
  firstYear: number
  catches: number[]
  /** Known natural mortality; zeros if none is given. */
  mortality: number[]
}

export interface SurveyIndex {
  /** A position in `surveys`. */
  survey: number
  /** A position in `cohorts`. */
  cohort: number
  year: number
  timing: number
  value: number
}

/** A stock after the data rules: exactly what the likelihood sees. */
export interface ModelData {
  firstYear: number
  yearCount: number
  /** In ascending order of label. */
  cohorts: Cohort[]
  /** Those with an index left, in order of first appearance. */
  surveys: string[]
  indices: SurveyIndex[]
  /** One value for each catch year. */
  covariates: { name: string; values: number[] }[]
  mortalityIsKnown: boolean
  /** The least known mortality of any catch cell, which bounds M. */
  leastMortality: number
  /** The years in which the catch table has nothing above 0 at any age. */
  yearsWithoutCatch?: number[]
}
