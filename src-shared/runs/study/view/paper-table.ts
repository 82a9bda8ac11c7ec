/** Table 1 of Paper III in Frimannslund's thesis (2006), with exact values for the same design. */
import { resolveCohort } from '../../../settings/cohort'
import type { ByTruthKey, StudyDesign, Truth } from '../../../settings/study'
import { estimatorsOf } from '../../../settings/study-work'

export interface ReferenceValues {
  mean: number
  sd: number
  /** Over the estimates off the bound: the figures that the paper prints in parentheses. */
  meanInterior: number
  sdInterior: number
  atBoundPer1000: number
}

export interface PaperRow {
  printed: ReferenceValues
  /** Maximum likelihood in the linear mixed model that the design is when there is no catch. */
  exact: ReferenceValues
}

export const EXACT_REPLICATES = 10_000

type Figures = [mean: number, sd: number, meanInterior: number, sdInterior: number, atBoundPer1000: number]

const ROWS: [tau: number, available: number, printed: Figures, exact: Figures][] = [
  [0.05, 0.5, [0.0181, 0.0274, 0.0559, 0.0183, 689], [0.0213, 0.0271, 0.0524, 0.0162, 605]],
  [0.05, 0.75, [0.0246, 0.0281, 0.0528, 0.0166, 544], [0.0269, 0.0259, 0.048, 0.0149, 449]],
  [0.05, 1, [0.0297, 0.0265, 0.0488, 0.016, 400], [0.0307, 0.0245, 0.0464, 0.0143, 345]],
  [0.1, 0.5, [0.0782, 0.0398, 0.0899, 0.028, 132], [0.0763, 0.0395, 0.0892, 0.0262, 146]],
  [0.1, 0.75, [0.0881, 0.0319, 0.0927, 0.0254, 50], [0.0829, 0.0315, 0.0884, 0.0242, 62]],
  [0.1, 1, [0.089, 0.028, 0.0912, 0.0245, 25], [0.0861, 0.0266, 0.0886, 0.0228, 28]],
  [0.2, 0.5, [0.187, 0.0424, 0.1908, 0.0373, 3], [0.1808, 0.0418, 0.1815, 0.0402, 4]],
  [0.2, 0.75, [0.1869, 0.0386, 0.1869, 0.0386, 0], [0.1826, 0.0381, 0.1828, 0.0377, 1]],
  [0.2, 1, [0.1905, 0.0377, 0.1905, 0.0377, 0], [0.1836, 0.0358, 0.1836, 0.0357, 0]],
]

const PAPER_DESIGN = { cohorts: 4, surveys: 4, years: 20, sigma: 0.2, M: 0.15, omega: 0 }

function named([mean, sd, meanInterior, sdInterior, atBoundPer1000]: Figures): ReferenceValues {
  return { mean, sd, meanInterior, sdInterior, atBoundPer1000 }
}

function holds(values: Record<string, unknown>, expected: object): boolean {
  return Object.entries(expected).every(([key, value]) => values[key] === value)
}

/** The row for a scenario, if both its data and its model are the paper's. */
export function paperRow(design: StudyDesign, truth: Truth): PaperRow | undefined {
  const [{ model, calibrate }] = estimatorsOf(design)
  const { qDrift, qWalk }: ByTruthKey = truth
  if (truth.kind !== 'paper' || model.family === 'state-space' || calibrate || qDrift || qWalk)
    return undefined
  const row = ROWS.find(([tau, available]) => holds(truth, { ...PAPER_DESIGN, tau, available }))
  const sameModel = holds(resolveCohort({ preset: 'paper' }, false), resolveCohort(model, false))
  return row && sameModel ? { printed: named(row[2]), exact: named(row[3]) } : undefined
}
