/** Spawning biomass per recruit, and a stock's next years, without any noise. Every list is by age. */
import { sum } from '../statistics'

/** Past this mean F, hardly a fish that is selected survives the year. */
export const MAX_REFERENCE_F = 5
const BISECTIONS = 50

export interface Schedule {
  mortality: number[]
  /** F at each age when mean F is 1. */
  selectivity: number[]
  plusGroup: boolean
  /** `weight` is the stock weight times maturity. The others are the shares of F and M before spawning. */
  spawning?: { weight: number[]; fBefore: number[]; mBefore: number[] }
  /** Without it, a catch is in numbers. */
  catchWeight?: number[]
}

export function totalMortality({ mortality, selectivity }: Schedule, meanF: number): number[] {
  return mortality.map((rate, a) => rate + meanF * selectivity[a])
}

export function yearLater(numbers: number[], Z: number[], recruits: number, plusGroup: boolean): number[] {
  const survivors = numbers.map((count, a) => count * Math.exp(-Z[a]))
  const next = [recruits, ...survivors.slice(0, -1)]
  if (plusGroup) next[next.length - 1] += survivors[survivors.length - 1]
  return next
}

export function spawningBiomass(schedule: Schedule, numbers: number[], meanF: number): number | null {
  const { spawning, mortality, selectivity } = schedule
  if (!spawning) return null
  const { weight, fBefore, mBefore } = spawning
  const deaths = (a: number): number => meanF * selectivity[a] * fBefore[a] + mortality[a] * mBefore[a]
  return sum(numbers.map((count, a) => count * weight[a] * Math.exp(-deaths(a))))
}

/** By Baranov's equation. */
export function catchOf(schedule: Schedule, numbers: number[], meanF: number): number {
  const { selectivity, catchWeight } = schedule
  const caught = totalMortality(schedule, meanF).map(
    (Z, a) => (numbers[a] * meanF * selectivity[a] * -Math.expm1(-Z)) / Z,
  )
  return sum(caught.map((count, a) => count * (catchWeight?.[a] ?? 1)))
}

function spawnersPerRecruit(schedule: Schedule, meanF: number): number {
  const Z = totalMortality(schedule, meanF)
  const alive = Z.map((_, a) => Math.exp(-sum(Z.slice(0, a))))
  if (schedule.plusGroup) alive[Z.length - 1] /= -Math.expm1(-Z[Z.length - 1])
  return spawningBiomass(schedule, alive, meanF) ?? NaN
}

/** The mean F that leaves this share of the unfished spawning biomass per recruit. Null if there is none. */
export function fishingAtSpr(schedule: Schedule, share: number): number | null {
  if (schedule.mortality.some((rate) => rate <= 0)) return null
  const target = share * spawnersPerRecruit(schedule, 0)
  if (!(spawnersPerRecruit(schedule, MAX_REFERENCE_F) < target)) return null
  let [low, high] = [0, MAX_REFERENCE_F]
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2
    if (spawnersPerRecruit(schedule, middle) > target) low = middle
    else high = middle
  }
  return (low + high) / 2
}
