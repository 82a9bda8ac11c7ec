/** The files of resources/examples. To rewrite them: npx vitest run tests/views/examples.test.ts --update */
import { simulateFishedStock, type FishedTruth } from '@main/engine/models/cohort/simulate/fished'
import { RandomStream } from '@main/engine/numerics/random'
import { writeLowestoft } from '@main/formats/writing/lowestoft'
import type { AgeTable, Cell, Stock } from '@shared/stock/stock'
import { distinct } from '@shared/numbers'
import { simulateAssessment, TRUE_TAU } from './example-assessment'

const SEED = 1
const DESIGN = { surveys: 2, years: 40, sigma: 0.2, F: 0.3 }
const VARYING: FishedTruth = { ...DESIGN, ages: 8, M: 0.35, tau: 0.15, omega: 0.05, available: 0.97 }
const NOISY: FishedTruth = { ...DESIGN, ages: 20, M: 0.2, tau: 0, omega: 0.2, available: 1 }
const PLUS_AGE = 9

const text = (lines: (string | number)[]): string => `${lines.join('\n')}\n`
const show = ({ value }: Cell): string => (value === null ? 'NA' : String(Number(value.toPrecision(5))))
const byYear = ({ cells }: AgeTable): [number, Cell[]][] => [...Map.groupBy(cells, ({ year }) => year)]
const ages = ({ cells }: AgeTable): number[] => distinct(cells.map(({ age }) => age))
const ends = (values: number[]): string => `${values[0]} ${values[values.length - 1]}`
const years = (table: AgeTable): string => ends(byYear(table).map(([year]) => year))

function yearByAgeCsv(table: AgeTable): string {
  const rows = byYear(table).map(([year, cells]) => [year, ...cells.map(show)].join())
  return text([['Year', ...ages(table)].join(), ...rows])
}

function csvFiles(
  { catch: catches, surveys: [spring, autumn] }: Stock,
  { M }: FishedTruth,
): Record<string, string> {
  const mortality = { ...catches, cells: catches.cells.map((cell) => ({ ...cell, value: M })) }
  return {
    'catch.csv': yearByAgeCsv(catches),
    'natural-mortality.csv': yearByAgeCsv(mortality),
    'spring-survey.csv': yearByAgeCsv(spring),
    'autumn-survey.csv': yearByAgeCsv(autumn),
    'timing.csv': text([
      'survey,timing',
      `spring-survey,${String(spring.timing)}`,
      `autumn-survey,${String(autumn.timing)}`,
    ]),
  }
}

function withPlusGroup(table: AgeTable): AgeTable {
  const cells = byYear(table).flatMap(([year, row]) => {
    const oldest = row.filter(({ age }) => age >= PLUS_AGE).reduce((sum, { value }) => sum + (value ?? 0), 0)
    return [...row.filter(({ age }) => age < PLUS_AGE), { year, age: PLUS_AGE, value: oldest }]
  })
  return { ...table, cells }
}

function lowestoftFiles(stock: Stock, { M }: FishedTruth): Record<string, string> {
  const catches = withPlusGroup(stock.catch)
  const rows = (table: AgeTable): string[] => byYear(table).map(([, cells]) => cells.map(show).join('\t'))
  const ranges = [years(catches), ends(ages(catches))]
  const fleets = stock.surveys.flatMap((survey, index) => {
    const table = withPlusGroup(survey)
    const timing = survey.timing ?? 0
    const name = ['Spring trawl', 'Autumn acoustic'][index]
    return [
      name,
      years(table),
      `1 1 ${timing} ${timing}`,
      ends(ages(table)),
      ...rows(table).map((row) => `1\t${row}`),
    ]
  })
  return {
    'cn.dat': text(['Simulated stock: catch in numbers', '1 2', ...ranges, 1, ...rows(catches)]),
    'nm.dat': text(['Simulated stock: natural mortality', '1 5', ...ranges, 3, M]),
    'survey.dat': text(['Simulated stock: survey indices', 100 + stock.surveys.length, ...fleets]),
  }
}

const trueValues = ({ tau, M, sigma, omega }: FishedTruth): string =>
  `True values: τ = ${tau}, M = ${M}, σ = ${sigma}, ω = ${omega}.`

/** The stock behind the first example, and its true numbers. */
export const assessedStock = (): ReturnType<typeof simulateAssessment> =>
  simulateAssessment(DESIGN.years, new RandomStream(SEED, 2))

/** The content of each file, by its path below resources/examples. */
export function exampleFiles(): Record<string, string> {
  const assessed = writeLowestoft(assessedStock().stock)
  const examples = [
    {
      id: 'assessed-stock',
      name: 'Assessed stock',
      description: `A simulated stock as a working group keeps it: 40 years of catches, weights and maturity, two trawl surveys, an egg survey of SSB, and a SAM configuration. Its natural mortality does vary: the true τ is ${TRUE_TAU}.`,
      files: Object.fromEntries(assessed.map(({ name, bytes }) => [name, new TextDecoder().decode(bytes)])),
      choices: { plusGroup: 'oldest' },
    },
    {
      id: 'varying-mortality',
      name: 'Varying mortality',
      description: `A simulated stock whose natural mortality does vary: 40 years of catches and two surveys, as CSV. ${trueValues(VARYING)}`,
      files: csvFiles(simulateFishedStock(VARYING, new RandomStream(SEED, 0)), VARYING),
      choices: { plusGroup: 'none' },
    },
    {
      id: 'noisy-surveys',
      name: 'Noisy surveys',
      description: `A simulated stock with constant mortality, as Lowestoft files. Turn survey year effects off to see them pose as mortality. ${trueValues(NOISY)}`,
      files: lowestoftFiles(simulateFishedStock(NOISY, new RandomStream(SEED, 1)), NOISY),
      choices: { plusGroup: 'oldest' },
    },
  ]
  const index = examples.map((example) => ({ ...example, files: Object.keys(example.files) }))
  return Object.fromEntries([
    ['index.json', text([JSON.stringify(index, null, 2)])],
    ...examples.flatMap(({ id, files }) =>
      Object.entries(files).map(([name, content]): [string, string] => [`${id}/${name}`, content]),
    ),
  ])
}
