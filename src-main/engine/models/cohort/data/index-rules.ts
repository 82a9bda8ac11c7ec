import { inEarlyPlusGroup } from '@shared/stock/plus-groups'
import { placeOf, type Stock, type Survey, type Cell } from '@shared/stock/stock'
import type { CatchCells } from './catch-cells'
import { CellLookup } from '../../cell-lookup'
import type { RuleLog } from '../../rule-log'

export interface KeptIndex {
  survey: string
  /** The label of the index's cohort: its year less its age. */
  label: number
  year: number
  timing: number
  value: number
}

const REASONS_TO_DROP = {
  'index-plus-group': 'indices in a plus group',
  'index-missing': 'missing indices',
  'index-zero': 'zero indices, which have no logarithm',
  'index-negative': 'negative indices',
  'index-outside-catch': 'indices outside the years and ages of the catch',
} as const
type DropReason = keyof typeof REASONS_TO_DROP

/** Rules 1, 3 and 4: the survey indices that the model can use. */
export function selectIndices(stock: Stock, catchCells: CatchCells, log: RuleLog): KeptIndex[] {
  const problemsBefore = log.problems.length
  const kept = stock.surveys.flatMap((survey) => {
    if (survey.leftOut !== undefined) {
      const message = `Survey "${survey.name}" is ${survey.leftOut}: dropped its ${survey.cells.length} values.`
      log.note({ code: 'survey-left-out', severity: 'info', message, place: survey.source })
      return []
    }
    if (!survey.biomass) return selectFrom(survey, catchCells, log)
    const message = `Survey "${survey.name}" is an index of biomass, which only the state-space model uses: the cohort model leaves out its ${survey.cells.length} values.`
    log.note({ code: 'biomass-index', severity: 'info', message, place: survey.source })
    return []
  })
  if (kept.length === 0 && stock.surveys.length > 0 && log.problems.length === problemsBefore) {
    log.refuse({
      code: 'no-overlap',
      place: stock.surveys[0].source,
      cause: `The catch and the surveys do not overlap: no positive survey index is of a year and age in the catch. ${describeCoverage(stock, catchCells, log)}`,
      remedy: 'Check that the files are of one stock, and that they count years and ages alike.',
    })
  }
  return kept
}

function describeCoverage(stock: Stock, catchCells: CatchCells, log: RuleLog): string {
  const surveys = stock.surveys.map((survey) => {
    const positive = survey.cells.filter((cell) => (cell.value ?? 0) > 0)
    const coverage = positive.length > 0 ? log.describeCells(survey, positive) : 'no positive value'
    return `"${survey.name}" has ${survey.biomass ? 'only biomass' : coverage}`
  })
  const catches = log.describeCells(stock.catch, catchCells.cells)
  return `The catch (${stock.catch.source.file}) has ${catches}; ${surveys.join('; ')}.`
}

function selectFrom(survey: Survey, catchCells: CatchCells, log: RuleLog): KeptIndex[] {
  const lookup = new CellLookup(survey, `The index of survey "${survey.name}"`, log)
  const timingOf = (cell: Cell): number => cell.timing ?? survey.timing ?? 0
  const mistimed = survey.cells.find((cell) => !(timingOf(cell) >= 0 && timingOf(cell) <= 1))
  if (mistimed) {
    log.refuse({
      code: 'timing-out-of-range',
      place: mistimed.timing === undefined ? survey.source : placeOf(survey, mistimed),
      cause: `Survey "${survey.name}" has a timing of ${timingOf(mistimed)}.`,
      remedy: 'Give it as a fraction of the year, from 0 to 1: mid-May is 0.37.',
    })
    return []
  }
  if (survey.timing === null && survey.cells.some((cell) => cell.timing === undefined)) {
    const message = `The timing of survey "${survey.name}" is unknown, so it is taken as 0, the start of the year.`
    log.note({ code: 'timing-unknown', severity: 'warning', message, place: survey.source })
  }

  const isLumped = inEarlyPlusGroup(survey)
  const reasonToDrop = (cell: Cell): DropReason | 'keep' => {
    const { year, age, value } = cell
    if (age >= Math.min(catchCells.plusAgeIn(year), survey.plusAge ?? Infinity) || isLumped(cell))
      return 'index-plus-group'
    if (value === null) return 'index-missing'
    if (value <= 0) return value === 0 ? 'index-zero' : 'index-negative'
    const seesSurvivors = timingOf(cell) === 0 && catchCells.has(year - 1, age - 1)
    return catchCells.has(year, age) || seesSurvivors ? 'keep' : 'index-outside-catch'
  }
  const distinct = survey.cells.filter((cell) => lookup.at(cell.year, cell.age) === cell)
  const groups = Map.groupBy(distinct, reasonToDrop)
  for (const [code, what] of Object.entries(REASONS_TO_DROP)) {
    const ref = { table: 'survey', survey: survey.name } as const
    log.noteCells(
      code,
      ref,
      survey,
      groups.get(code as DropReason) ?? [],
      () => `Survey "${survey.name}": dropped ${what}, in`,
    )
  }
  return (groups.get('keep') ?? []).map((cell) => ({
    survey: survey.name,
    label: cell.year - cell.age,
    year: cell.year,
    timing: timingOf(cell),
    value: cell.value ?? 0,
  }))
}
