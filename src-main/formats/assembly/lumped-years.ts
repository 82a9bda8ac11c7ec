/**
 * Finds years in which a table's older ages were added into a younger one, with nothing to say so but the zeros or
 * blanks after it. Old fish are also absent by chance, or go unrecorded, and neither makes a plus group.
 */
import { extent } from '@shared/numbers'
import { mean, median, sum } from '@shared/statistics'
import type { AgeTable, Cell } from '@shared/stock/stock'

/** This many years in a row must end at one age. */
const MIN_RUN = 2
const MIN_COMPLETE_YEARS = 2
/** A run of years that is likelier than this to end so by chance is simply where the fish run out. */
const MAX_CHANCE = 0.001

/**
 * Each pair is enough. `lacking` is how many older fish should have been there, in multiples of the table's smallest
 * value. `evidence` is the log of how much likelier the last values are as sums than as one age. Surveys often gain
 * older ages with the years, but a catch has seldom just left them out, so it needs less.
 */
const THRESHOLDS = {
  catch: [
    { lacking: 0, evidence: 4 },
    { lacking: 1, evidence: 1 },
    { lacking: 5, evidence: -1 },
    { lacking: 20, evidence: -6 },
  ],
  survey: [
    { lacking: 0, evidence: 3 },
    { lacking: 5, evidence: 2 },
  ],
}

interface Row {
  year: number
  /** The oldest cell above 0. */
  last: Cell
  values: Map<number, number>
}

function rowsOf({ cells }: AgeTable): Row[] {
  const positive = cells.filter(({ value }) => (value ?? 0) > 0)
  return [...Map.groupBy(positive, ({ year }) => year)].map(([year, own]) => ({
    year,
    last: own[own.length - 1],
    values: new Map(own.map(({ age, value }) => [age, value ?? 0])),
  }))
}

function runsOf(rows: Row[]): Row[][] {
  const runs: Row[][] = []
  for (const row of rows) {
    const run = runs.at(-1)
    if (run?.[0].last.age === row.last.age) run.push(row)
    else runs.push([row])
  }
  return runs
}

const sumFrom = ({ values }: Row, first: number): number =>
  sum([...values].map(([age, value]) => (age >= first ? value : 0)))

/**
 * The log of how much likelier a run's last values are as sums of the older ages than as one age. Each is measured
 * against the age before it: in its own year, and in its own cohort, whichever varies less in the complete years.
 */
function evidenceOfSums(run: Row[], complete: Row[], byYear: Map<number, Row>): number {
  const { age } = run[0].last
  const [best] = [0, 1]
    .map((lag) => {
      const logRatios = (rows: Row[], valueOf: (row: Row) => number): number[] =>
        rows
          .map((row) => {
            const before = byYear.get(row.year - lag)
            const isSingle = before !== undefined && before.last.age >= age
            return Math.log(valueOf(row) / (isSingle ? (before.values.get(age - 1) ?? NaN) : NaN))
          })
          .filter(Number.isFinite)
      const single = logRatios(complete, ({ values }) => values.get(age) ?? NaN)
      const summed = logRatios(complete, (row) => sumFrom(row, age))
      const own = logRatios(run, ({ last }) => last.value ?? NaN)
      const squares = [single, own].flatMap((ratios) => {
        const centre = mean(ratios)
        return ratios.map((ratio) => (ratio - centre) ** 2)
      })
      const variance = (sum(squares) / (squares.length - 2)) * (1 / own.length + 1 / single.length)
      const distance = (ratios: number[]): number => (mean(own) - mean(ratios)) ** 2
      return { variance, evidence: (distance(single) - distance(summed)) / (2 * variance) }
    })
    .filter(({ evidence }) => !Number.isNaN(evidence))
    .sort((a, b) => a.variance - b.variance) as ({ evidence: number } | undefined)[]
  return best?.evidence ?? -Infinity
}

/** The cells that hold such sums. */
export function findLumpedCells(table: AgeTable, kind: keyof typeof THRESHOLDS): Cell[] {
  const rows = table.axis === 'age' ? rowsOf(table) : []
  const byYear = new Map(rows.map((row) => [row.year, row]))
  const [smallest] = extent(rows.flatMap(({ values }) => [...values.values()]))
  const runs = runsOf(rows)
  const scattered = runs.filter((run) => run.length < MIN_RUN).flat()
  const long = runs.filter((run) => run.length >= MIN_RUN)
  return [...Map.groupBy(long, ([{ last }]) => last.age)].flatMap(([age, ofAge]) => {
    const complete = rows.filter(({ last }) => last.age > age)
    const early = scattered.filter(({ last }) => last.age <= age).length
    const [, longest] = extent(ofAge.map(({ length }) => length))
    // A quarter of a year is added, since even a table with no such year could have had one.
    const chance = ((early + 0.25) / (early + complete.length)) ** longest
    if (complete.length < MIN_COMPLETE_YEARS || chance > MAX_CHANCE) return []

    const run = ofAge.flat()
    const olderShare = median(complete.map((row) => sumFrom(row, age + 1) / sumFrom(row, age)))
    const lacking = (olderShare * median(run.map(({ last }) => last.value ?? 0))) / smallest
    const evidence = evidenceOfSums(run, complete, byYear)
    const isLumped = THRESHOLDS[kind].some((min) => lacking >= min.lacking && evidence >= min.evidence)
    return isLumped ? run.map(({ last }) => last) : []
  })
}
