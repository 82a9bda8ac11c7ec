/** A fished stock with weights and two surveys, in which one assumption of an assessment can be broken. */
import { range } from '@shared/numbers'
import { MESSY_SCENARIOS, type MessyScenario } from '@shared/settings/messy-scenarios'
import type { AgeTable, Stock } from '@shared/stock/stock'
import type { RandomStream } from '../../../numerics/random'

const [LAST_YEAR, AGES] = [2020, range(8).map((a) => a + 1)]
/** What the stock's files say, whatever the truth. */
export const ASSUMED_M = 0.2
const RECRUITS = { median: 1e5, sd: 0.6 }
const FISHING = { usual: 0.3, memory: 0.8, stepSd: 0.15, ageSd: 0.05, fullAge: 3 }
const SURVEY = { q: 1e-3, yearEffectSd: 0.15, sigma: 0.25 }
const TIMINGS = { spring: 0.25, autumn: 0.75 }

/** `tau` is the true mortality times the SD of its log. */
export function simulateMessyStock(
  { scenario, tau, years = 40 }: { scenario: MessyScenario; tau: number; years?: number },
  random: RandomStream,
): Stock {
  const { trueM, catchSd, reported, drift, creep, ageCorrelation, survivalSd } = MESSY_SCENARIOS[scenario]
  const noise = (sd: number): number => Math.exp(sd * random.normal())
  const newRecruits = (): number => RECRUITS.median * noise(RECRUITS.sd)
  const surveys = Object.entries(TIMINGS).map(([name, timing]) => ({
    name,
    timing,
    q: SURVEY.q,
    rows: [] as number[][],
  }))
  const catches: number[][] = []
  let numbers = AGES.map((_, a) => newRecruits() * Math.exp(-(trueM + 0.25) * a))
  let logEffort = 0
  for (const t of range(years)) {
    logEffort = FISHING.memory * logEffort + FISHING.stepSd * random.normal()
    const M = trueM * noise(tau / trueM)
    const F = AGES.map(
      (age) =>
        FISHING.usual * Math.exp(logEffort) * noise(FISHING.ageSd) * Math.min(1, age / FISHING.fullAge),
    )
    const share = t >= years >> 1 ? reported : 1
    catches.push(
      numbers.map((N, a) => ((share * N * F[a]) / (F[a] + M)) * -Math.expm1(-F[a] - M) * noise(catchSd)),
    )
    for (const survey of surveys) {
      survey.q *= Math.exp(creep) * noise(drift)
      const effect = noise(SURVEY.yearEffectSd)
      let error = random.normal()
      survey.rows.push(
        numbers.map((N, a) => {
          error = ageCorrelation * error + Math.sqrt(1 - ageCorrelation ** 2) * random.normal()
          return survey.q * effect * N * Math.exp(SURVEY.sigma * error - survey.timing * (F[a] + M))
        }),
      )
    }
    const left = numbers.map((N, a) => N * Math.exp(-F[a] - M))
    const older = [...left.slice(0, -2), left[left.length - 2] + left[left.length - 1]]
    numbers = [newRecruits(), ...older.map((N) => N * noise(survivalSd))]
  }

  const table = (file: string, rows: number[][]): AgeTable => ({
    source: { file },
    axis: 'age',
    plusAge: null,
    cells: rows.flatMap((row, t) =>
      row.map((value, a) => ({ year: LAST_YEAR - years + 1 + t, age: AGES[a], value })),
    ),
  })
  const byAge = (file: string, valueAt: (age: number) => number): AgeTable =>
    table(
      file,
      catches.map(() => AGES.map(valueAt)),
    )
  const weightAt = (age: number): number => 5 * (1 - Math.exp(-0.3 * age)) ** 3
  return {
    name: scenario,
    simulated: true,
    catch: table('cn.dat', catches),
    surveys: surveys.map(({ name, timing, rows }) => ({
      ...table('survey.dat', rows),
      name,
      timing,
      biomass: false,
    })),
    mortality: byAge('nm.dat', () => ASSUMED_M),
    covariates: null,
    plusGroup: 'oldest',
    biology: {
      stockWeight: byAge('sw.dat', weightAt),
      catchWeight: byAge('cw.dat', weightAt),
      maturity: byAge('mo.dat', (age) => 1 / (1 + Math.exp(4 - 1.3 * age))),
    },
  }
}
