/** The data rules of docs/cohort-model.md: from a stock as read to the data that the likelihood sees. */
import { distinct } from '@shared/numbers'
import type { Notice, Problem } from '@shared/stock/messages'
import { placeOf, type Stock } from '@shared/stock/stock'
import { CatchCells } from './catch-cells'
import { CellLookup } from '../../cell-lookup'
import { selectIndices } from './index-rules'
import type { Cohort, ModelData } from './model-data'
import { RuleLog } from '../../rule-log'

export interface RuledData {
  /** Null if there are problems. It has no indices if the stock has no survey. */
  data: ModelData | null
  notices: Notice[]
  problems: Problem[]
}

export function applyDataRules(stock: Stock): RuledData {
  const log = new RuleLog()
  const catchCells = new CatchCells(stock, log)
  if (log.problems.length > 0) return { data: null, notices: log.notices, problems: log.problems }

  const kept = selectIndices(stock, catchCells, log)
  const labels = distinct(kept.map((index) => index.label))
  if (labels.length > 0) noteUnseenCohorts(catchCells, labels, log)
  const { mortalityAt, leastMortality } = knownMortality(stock, catchCells, labels, log)
  const cohorts = labels.map((label): Cohort => {
    const years = catchCells.yearsOf(label)
    return {
      label,
      firstYear: years[0],
      catches: years.map((year) => catchCells.catchAt(year, year - label)),
      mortality: years.map((year) => mortalityAt(year, year - label)),
    }
  })

  const surveys = [...new Set(kept.map((index) => index.survey))]
  const surveyNumbers = new Map(surveys.map((name, position) => [name, position]))
  const cohortNumbers = new Map(labels.map((label, position) => [label, position]))
  const data: ModelData = {
    firstYear: catchCells.firstYear,
    yearCount: catchCells.lastYear - catchCells.firstYear + 1,
    cohorts,
    surveys,
    indices: kept.map(({ survey, label, year, timing, value }) => ({
      survey: surveyNumbers.get(survey) ?? -1,
      cohort: cohortNumbers.get(label) ?? -1,
      year,
      timing,
      value,
    })),
    covariates: yearlyCovariates(stock, catchCells, log),
    mortalityIsKnown: stock.mortality !== null,
    leastMortality,
    yearsWithoutCatch: catchCells.yearsWithoutCatch(),
  }
  return { data: log.problems.length > 0 ? null : data, notices: log.notices, problems: log.problems }
}

/** Rule 5. */
function noteUnseenCohorts(catchCells: CatchCells, modelled: number[], log: RuleLog): void {
  const seen = new Set(modelled)
  const unseen = catchCells.labels.filter((label) => !seen.has(label))
  log.noteCells(
    'cohort-without-index',
    { table: 'catch' },
    catchCells.table,
    catchCells.cells.filter((cell) => !seen.has(cell.year - cell.age)),
    () =>
      `No survey index is left for ${unseen.length === 1 ? '1 cohort' : `${unseen.length} cohorts`}, so the model leaves out the catches of`,
  )
}

function knownMortality(
  { mortality }: Stock,
  catchCells: CatchCells,
  modelled: number[],
  log: RuleLog,
): { mortalityAt: (year: number, age: number) => number; leastMortality: number } {
  if (mortality === null || typeof mortality === 'number') {
    const value = mortality ?? 0
    if (!(value >= 0 && Number.isFinite(value))) {
      log.refuse({
        code: 'negative-mortality',
        cause: `Natural mortality is given as ${value}.`,
        remedy: 'Give a number of 0 or more.',
      })
    }
    return { mortalityAt: () => value, leastMortality: value }
  }

  const lookup = new CellLookup(mortality, 'Natural mortality', log)
  const isModelled = new Set(modelled)
  const lacking: { year: number; age: number; line?: number; column?: number }[] = []
  let leastMortality = Infinity
  for (const label of catchCells.labels) {
    for (const year of catchCells.yearsOf(label)) {
      const cell = lookup.at(year, year - label)
      const value = cell?.value ?? -1
      if (value >= 0) leastMortality = Math.min(leastMortality, value)
      else if (isModelled.has(label)) lacking.push(cell ?? { year, age: year - label })
    }
  }
  if (lacking.length > 0) {
    log.refuse({
      code: 'mortality-missing',
      place: placeOf(mortality, lacking[0]),
      cause: `Natural mortality is missing or negative for ${log.describeCells(mortality, lacking)}, which the model needs.`,
      remedy: 'Fill them in, or give one number for all years and ages.',
    })
  }
  return {
    mortalityAt: (year, age) => lookup.at(year, age)?.value ?? 0,
    leastMortality: Number.isFinite(leastMortality) ? leastMortality : 0,
  }
}

function yearlyCovariates(
  { covariates }: Stock,
  catchCells: CatchCells,
  log: RuleLog,
): ModelData['covariates'] {
  if (!covariates) return []
  const { firstYear, lastYear } = catchCells
  const years = Array.from({ length: lastYear - firstYear + 1 }, (_, offset) => firstYear + offset)
  return covariates.series.map(({ name, values }) => {
    const byYear = new Map(values.map((entry) => [entry.year, entry]))
    const lacking = years.filter((year) => (byYear.get(year)?.value ?? null) === null)
    if (lacking.length > 0) {
      log.refuse({
        code: 'covariate-missing',
        place: placeOf(covariates, byYear.get(lacking[0]) ?? {}),
        cause: `The covariate "${name}" has no value for ${log.describeRuns(lacking)}.`,
        remedy: `Give one for every catch year, ${firstYear}-${lastYear}.`,
      })
    }
    return { name, values: years.map((year) => byYear.get(year)?.value ?? 0) }
  })
}
