/** The inputs by year and age that the model takes as known. */
import { extent } from '@shared/numbers'
import {
  BIOLOGY_TABLES,
  placeOf,
  type AgeTable,
  type BiologyTable,
  type Cell,
  type Stock,
} from '@shared/stock/stock'
import { CellLookup } from '../../cell-lookup'
import type { RuleLog } from '../../rule-log'

/** By year, then age, each counted from the model's first. */
export type Grid = number[][]

export interface Axes {
  years: number[]
  ages: number[]
}

interface Rule {
  subject: string
  /** What every value must be. */
  requirement: string
  isValid: (value: number) => boolean
  /** Whether the model uses this cell. Another may be missing. */
  isNeeded?: (year: number, age: number) => boolean
}

const SHARE = { requirement: 'from 0 to 1', isValid: (value: number) => value >= 0 && value <= 1 }
const WEIGHT = { requirement: '0 or more', isValid: (value: number) => value >= 0 }

const BIOLOGY_RULES: Record<BiologyTable, Rule> = {
  stockWeight: { subject: 'The stock weight', ...WEIGHT },
  catchWeight: { subject: 'The catch weight', ...WEIGHT },
  maturity: { subject: 'Maturity', ...SHARE },
  fBeforeSpawning: { subject: 'The share of F before spawning', ...SHARE },
  mBeforeSpawning: { subject: 'The share of M before spawning', ...SHARE },
}

/** A table that ends early repeats its last year, and one that starts late its first. */
function gridOf(table: AgeTable, rule: Rule, { years, ages }: Axes, log: RuleLog): Grid {
  const lookup = new CellLookup(table, rule.subject, log)
  const [first, last] = extent(table.cells.filter(({ value }) => value !== null).map(({ year }) => year))
  const overlaps = first <= years[years.length - 1] && last >= years[0]
  const faulty = new Map<string, Omit<Cell, 'value'> & Partial<Cell>>()
  const grid = years.map((year, t) =>
    ages.map((age, a) => {
      const from = overlaps ? Math.min(Math.max(year, first), last) : year
      const cell = lookup.at(from, age)
      const value = cell?.value ?? NaN
      if (rule.isValid(value)) return value
      if (rule.isNeeded?.(t, a) ?? true) faulty.set(`${from} ${age}`, cell ?? { year: from, age })
      return 0
    }),
  )
  const cells = [...faulty.values()]
  if (cells.length > 0) {
    const { value = null, year, age } = cells[0]
    log.refuse({
      code: 'bad-table-value',
      place: placeOf(table, cells[0]),
      cause: `${rule.subject} must be ${rule.requirement} for the state-space model, but is ${value ?? 'missing'} in ${year} at age ${age}${cells.length > 1 ? `; in all, it is faulty in ${log.describeCells(table, cells)}` : ''}.`,
      remedy: 'Correct it, or fit the cohort model.',
    })
  }
  noteRepeats(rule.subject, [first, last], years, table.source, log)
  return grid
}

function noteRepeats(
  subject: string,
  [first, last]: number[],
  years: number[],
  place: AgeTable['source'],
  log: RuleLog,
): void {
  for (const [from, lacking] of [
    [first, years.filter((year) => year < first)],
    [last, years.filter((year) => year > last)],
  ] as const) {
    if (lacking.length === 0) continue
    const message = `${subject} is not given for ${log.describeRuns([...lacking])}, so that of ${from} is repeated.`
    log.note({
      code: 'table-repeated',
      severity: from === first && from !== last ? 'warning' : 'info',
      message,
      place,
    })
  }
}

export function mortalityGrid({ mortality }: Stock, axes: Axes, log: RuleLog): Grid {
  const rule = { subject: 'Natural mortality', requirement: 'above 0', isValid: (value: number) => value > 0 }
  if (mortality !== null && typeof mortality === 'object') return gridOf(mortality, rule, axes, log)
  if (mortality === null || !rule.isValid(mortality)) {
    log.refuse({
      code: 'mortality-needed',
      cause: `The state-space model needs a known natural mortality above 0, and this stock's is ${mortality ?? 'not given'}.`,
      remedy:
        'Add a table or one number, such as 0.2; the model can still estimate its level. Or fit the cohort model.',
      flag: '--mortality FILE|NUMBER',
    })
  }
  return axes.years.map(() => axes.ages.map(() => mortality ?? 0))
}

/** `measured` names the weights that an index needs at every age. Otherwise only mature fish need theirs. */
export function biologyGrids(
  { biology = {}, unreadable = [] }: Stock,
  measured: BiologyTable[],
  axes: Axes,
  log: RuleLog,
): Partial<Record<BiologyTable, Grid>> {
  const isUsed = (table: BiologyTable): boolean => table !== 'catchWeight' || measured.includes(table)
  for (const { table, ...problem } of unreadable)
    if (isUsed(table)) log.refuse({ code: 'unreadable-table', ...problem })
  const grids: Partial<Record<BiologyTable, Grid>> = {}
  for (const name of ['maturity', ...BIOLOGY_TABLES.filter((other) => other !== 'maturity')] as const) {
    const table = biology[name]
    if (!table || !isUsed(name)) continue
    const isNeeded = (t: number, a: number): boolean =>
      name === 'maturity' || measured.includes(name) || (grids.maturity?.[t][a] ?? 0) > 0
    grids[name] = gridOf(table, { ...BIOLOGY_RULES[name], isNeeded }, axes, log)
  }
  return grids
}

/** For a forecast, which needs none that are missing: those are 0. */
export function catchWeightGrid({ biology }: Stock, axes: Axes, log: RuleLog): Grid | undefined {
  const table = biology?.catchWeight
  const grid = table && gridOf(table, { ...BIOLOGY_RULES.catchWeight, isNeeded: () => false }, axes, log)
  return grid?.flat().some((weight) => weight > 0) ? grid : undefined
}

/** A covariate must cover the catch. In a later year with a survey alone, it repeats its last value. */
export function covariateSeries(
  stock: Stock,
  years: number[],
  log: RuleLog,
): { name: string; values: number[] }[] {
  const { covariates } = stock
  if (!covariates) return []
  const [, lastCatchYear] = extent(stock.catch.cells.map(({ year }) => year))
  return covariates.series.map(({ name, values }) => {
    const byYear = new Map(
      values.filter(({ value }) => value !== null).map((entry) => [entry.year, entry.value ?? 0]),
    )
    const last = Math.max(extent([...byYear.keys()])[1], lastCatchYear)
    const lacking = years.filter((year) => year <= last && !byYear.has(year))
    if (lacking.length > 0) {
      log.refuse({
        code: 'covariate-missing',
        place: placeOf(covariates, values.find(({ year }) => year === lacking[0]) ?? {}),
        cause: `The covariate "${name}" has no value for ${log.describeRuns(lacking)}.`,
        remedy: `Give one for every catch year, ${years[0]}-${lastCatchYear}.`,
      })
    }
    noteRepeats(`The covariate "${name}"`, [-Infinity, last], years, covariates.source, log)
    return { name, values: years.map((year) => byYear.get(Math.min(year, last)) ?? 0) }
  })
}
