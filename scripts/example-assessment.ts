/** A stock simulated from the state-space model, with all that a working group's folder holds. */
import type { RandomStream } from '@main/engine/numerics/random'
import { range } from '@shared/numbers'
import { completeStructure } from '@shared/settings/state-space/defaults'
import { writeSamConfiguration } from '@shared/settings/state-space/write-sam'
import { sum } from '@shared/statistics'
import type { AgeTable, Stock, Survey } from '@shared/stock/stock'

const LAST_CATCH_YEAR = 2024
const AGES = [1, 2, 3, 4, 5, 6, 7, 8]
const KNOWN_M = [0.5, 0.4, 0.33, 0.28, 0.25, 0.23, 0.22, 0.21]
/** Older ages are fully selected. */
const YOUNG_SELECTIVITY = [0.08, 0.35, 0.75]
/** In kg. Numbers are in thousands, so biomass is in tonnes. */
const WEIGHT = [0.12, 0.45, 0.95, 1.6, 2.3, 3, 3.7, 4.6]
const MATURITY = [0, 0.15, 0.55, 0.9, 1, 1, 1, 1]
const BEFORE_SPAWNING = { F: 0.2, M: 0.25 }
const MEDIAN_RECRUITS = 60_000
const TRAWLS = [
  { name: 'Spring trawl', timing: 0.2, q: [0.004, 0.007, 0.009, 0.01, 0.01, 0.01], sigma: 0.2 },
  {
    name: 'Autumn trawl',
    timing: 0.8,
    q: [0.003, 0.005, 0.006, 0.006, 0.006, 0.006, 0.006, 0.006],
    sigma: 0.25,
  },
]
const EGG_SURVEY = { name: 'Egg survey', timing: 0.25, q: 0.9, sigma: 0.2 }
const SD = { recruits: 0.4, survival: 0.03, fStep: 0.08, catch: 0.1, yearEffect: 0.05, weight: 0.05 }

export const TRUE_TAU = 0.12

interface TrueYear {
  year: number
  N: number[]
  F: number[]
  M: number[]
  weight: number[]
  ssb: number
}

/** Fishing rises to a peak and is then cut back. There is one year more than of catch, for the spring survey. */
function simulateYears(catchYears: number, random: RandomStream): TrueYear[] {
  const noise = (sd: number): number => Math.exp(sd * random.normal())
  const wander = (multiple: number): number => multiple ** 0.8 * noise(SD.fStep)
  const meanM = sum(KNOWN_M) / AGES.length
  const years: TrueYear[] = []
  let N = AGES.map((_, a) => MEDIAN_RECRUITS * Math.exp(-0.55 * a) * noise(SD.recruits))
  let effort = 1
  let youngWander = YOUNG_SELECTIVITY.map(() => 1)
  for (const t of range(catchYears + 1)) {
    effort = wander(effort)
    youngWander = youngWander.map(wander)
    const fullF = (0.2 + 0.35 * Math.sin((Math.PI * t) / catchYears) ** 2) * effort
    const F = AGES.map((_, a) => fullF * (a < youngWander.length ? YOUNG_SELECTIVITY[a] * youngWander[a] : 1))
    const multiple = noise(TRUE_TAU / meanM)
    const M = KNOWN_M.map((known) => known * multiple)
    const condition = noise(SD.weight)
    const weight = WEIGHT.map((usual) => Number((usual * condition).toFixed(3)))
    const spawners = N.map((n, a) => n * Math.exp(-BEFORE_SPAWNING.F * F[a] - BEFORE_SPAWNING.M * M[a]))
    const ssb = sum(spawners.map((n, a) => n * weight[a] * MATURITY[a]))
    years.push({ year: LAST_CATCH_YEAR - catchYears + 1 + t, N, F, M, weight, ssb })

    const survivors = N.map((n, a) => n * Math.exp(-F[a] - M[a]))
    const older = [...survivors.slice(0, -2), sum(survivors.slice(-2))]
    N = [MEDIAN_RECRUITS * noise(SD.recruits), ...older.map((n) => n * noise(SD.survival))]
  }
  return years
}

function tableOf(
  file: string,
  years: TrueYear[],
  rowOf: (year: TrueYear) => number[],
  ages = AGES,
): AgeTable {
  const cells = years.flatMap((one) =>
    rowOf(one).map((value, a) => ({ year: one.year, age: ages[a], value: Number(value.toPrecision(5)) })),
  )
  return { source: { file }, axis: 'age', plusAge: null, cells }
}

function samConfiguration(stock: Stock): string {
  const [spring, autumn] = TRAWLS.map(({ name }) => name)
  const structure = completeStructure(
    {
      fGroups: [0, 1, 2, 3, 3, 3, 3, 3],
      recruitment: 'mean',
      meanFAges: [4, 7],
      fleets: {
        [spring]: { qGroups: [0, 1, 2, 3, 3, 3, null, null] },
        [autumn]: { qGroups: [4, 5, 6, 6, 6, 6, 6, 6] },
      },
    },
    stock,
  )
  return writeSamConfiguration(structure, stock)
}

export function simulateAssessment(
  catchYears: number,
  random: RandomStream,
): { stock: Stock; truth: TrueYear[] } {
  const noise = (sd: number): number => Math.exp(sd * random.normal())
  const truth = simulateYears(catchYears, random)
  const fished = truth.slice(0, -1)
  const catches = tableOf('cn.dat', fished, ({ N, F, M }) =>
    N.map((n, a) => ((n * F[a]) / (F[a] + M[a])) * -Math.expm1(-F[a] - M[a]) * noise(SD.catch)),
  )
  const trawls = TRAWLS.map(({ name, timing, q, sigma }): Survey => {
    const table = tableOf('survey.dat', timing < 0.5 ? truth : fished, ({ N, F, M }) => {
      const yearEffect = noise(SD.yearEffect)
      return q.map((own, a) => own * N[a] * Math.exp(-timing * (F[a] + M[a])) * yearEffect * noise(sigma))
    })
    return { ...table, name, timing, biomass: false }
  })
  const { name, timing, q, sigma } = EGG_SURVEY
  const eggYears = fished.slice(Math.floor(catchYears / 4))
  const eggs = tableOf('survey.dat', eggYears, ({ ssb }) => [q * ssb * noise(sigma)], [-1])
  const stock: Stock = {
    name: 'Simulated stock',
    simulated: true,
    catch: catches,
    surveys: [...trawls, { ...eggs, name, timing, biomass: true }],
    mortality: tableOf('nm.dat', truth, () => KNOWN_M),
    covariates: null,
    plusGroup: 'oldest',
    biology: {
      stockWeight: tableOf('sw.dat', truth, ({ weight }) => weight),
      // The fishery takes the larger of the young fish.
      catchWeight: tableOf('cw.dat', fished, ({ weight }) =>
        weight.map((kg, a) => kg * (1 + 0.5 ** AGES[a])),
      ),
      maturity: tableOf('mo.dat', truth, () => MATURITY),
      fBeforeSpawning: tableOf('pf.dat', truth, () => AGES.map(() => BEFORE_SPAWNING.F)),
      mBeforeSpawning: tableOf('pm.dat', truth, () => AGES.map(() => BEFORE_SPAWNING.M)),
    },
  }
  return {
    stock: { ...stock, configurations: [{ file: 'model.cfg', text: samConfiguration(stock) }] },
    truth,
  }
}
