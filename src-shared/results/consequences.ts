/** Whether varying mortality matters: three fits as they are stored, and what follows from them. */
import { computed, z } from '../schema'
import { USUAL_ASSUMPTIONS, type Assumptions } from '../settings/assumptions'
import { BIOLOGY_TABLES } from '../stock/stock'
import { mean } from '../statistics'
import type { Trend } from './checks'
import { yearEstimateSchema, type YearEstimate } from './fit'
import {
  catchOf,
  fishingAtSpr,
  spawningBiomass,
  totalMortality,
  yearLater,
  type Schedule,
} from './projection'
import { FAULTS } from './verdict'

/** The accepted assessment, the same with varying mortality, and the run's own model. */
export const CASE_IDS = ['accepted', 'varying', 'run'] as const
export type CaseId = (typeof CASE_IDS)[number]

/** By year, then age. */
const grid = z.array(z.array(computed))
const series = z.array(yearEstimateSchema)
const rho = computed.nullable()

const caseSchema = z.object({
  id: z.enum(CASE_IDS),
  /** Set where the run's own model is one of the other two. */
  sameAs: z.enum(CASE_IDS).optional(),
  fault: z.enum(FAULTS).optional(),
  tau: computed,
  mLevel: computed,
  /** Of the catch in its last year. It is 1 without drift in the catch. */
  shareReported: computed,
  /** Empty without weights and maturity. */
  ssb: series,
  meanF: series,
  recruits: series,
  mohnsRho: z.object({ ssb: rho, meanF: rho, recruits: rho }),
  /** Those that converged. */
  peelsUsed: z.int(),
  numbers: grid,
  fishingMortality: grid,
  naturalMortality: grid,
})
export type FittedCase = z.infer<typeof caseSchema>

export const consequencesSchema = z.object({
  /** As many as were asked for. */
  peels: z.int(),
  years: z.array(z.int()),
  ages: z.array(z.int()),
  lastCatchYear: z.int(),
  meanFAges: z.tuple([z.int(), z.int()]),
  plusGroup: z.boolean(),
  /** A weight that is not given is 0. */
  biology: z.partialRecord(z.enum(BIOLOGY_TABLES), grid),
  whyNoSsb: z.string().optional(),
  models: z.array(caseSchema),
})
export type ConsequenceFits = z.infer<typeof consequencesSchema>

export interface Forecast {
  meanF: number
  /** As it would be reported. */
  catch: number
  ssb: number | null
  /** A year later, at the same F. Only this shows the whole effect of the catch. */
  ssbAfter: number | null
}

export interface CaseOutcome extends Omit<FittedCase, 'numbers' | 'fishingMortality' | 'naturalMortality'> {
  /** The last estimates, and their change from the accepted assessment's as a share. F's is of the last catch year. */
  last: Record<Trend, (YearEstimate & { change: number | null }) | null>
  /** Over the averaging years and the ages of mean F. */
  meanM: number
  /** Null for a void fit, as are the forecasts. Also null without SSB, or if no F leaves so little. */
  referenceF: number | null
  atReferenceF: Forecast | null
  atPresentF: Forecast | null
}

export interface Consequences extends Pick<ConsequenceFits, 'peels' | 'whyNoSsb' | 'meanFAges'> {
  assumptions: Assumptions
  /** The first and last of the years that those come to. */
  averagedYears: [number, number]
  recruitedYears: [number, number]
  forecastYear: number
  catchIn: 'weight' | 'numbers'
  models: CaseOutcome[]
}

/** The last `count` of a list by year that have a catch. */
function recent<Row>({ years, lastCatchYear }: ConsequenceFits, rows: Row[], count: number): Row[] {
  return rows.slice(0, years.indexOf(lastCatchYear) + 1).slice(-count)
}

function meanOverFishedAges({ ages, meanFAges: [first, last] }: ConsequenceFits, byAge: number[]): number {
  return mean(byAge.filter((_, a) => ages[a] >= first && ages[a] <= last))
}

function scheduleOf(fits: ConsequenceFits, one: FittedCase, count: number): Schedule {
  const { ages, biology, plusGroup, whyNoSsb } = fits
  const average = (rows: number[][] = [], isGiven: (value: number) => boolean = () => true): number[] =>
    ages.map((_, a) => {
      const values = recent(fits, rows, count).map((row) => row[a])
      return values.some(isGiven) ? mean(values.filter(isGiven)) : 0
    })
  const isWeighed = (weight: number): boolean => weight > 0
  const fishing = average(one.fishingMortality)
  const maturity = average(biology.maturity)
  const spawning = {
    weight: average(biology.stockWeight, isWeighed).map((weight, a) => weight * maturity[a]),
    fBefore: average(biology.fBeforeSpawning),
    mBefore: average(biology.mBeforeSpawning),
  }
  return {
    mortality: average(one.naturalMortality),
    selectivity: fishing.map((rate) => rate / meanOverFishedAges(fits, fishing)),
    plusGroup,
    ...(whyNoSsb === undefined && { spawning }),
    ...(biology.catchWeight && { catchWeight: average(biology.catchWeight, isWeighed) }),
  }
}

function outcomeOf(fits: ConsequenceFits, one: FittedCase, assumptions: Assumptions): CaseOutcome {
  const { numbers, fishingMortality, naturalMortality, ...kept } = one
  const t = fits.years.indexOf(fits.lastCatchYear)
  const schedule = scheduleOf(fits, one, assumptions.averageYears)
  const recruited = recent(fits, one.recruits, assumptions.recruitYears)
  const recruits = Math.exp(mean(recruited.map(({ estimate }) => Math.log(estimate))))
  const lastZ = naturalMortality[t].map((rate, a) => rate + fishingMortality[t][a])
  // A survey after the last catch has already given an estimate of next year's numbers.
  const start = numbers.at(t + 1) ?? yearLater(numbers[t], lastZ, recruits, fits.plusGroup)
  const forecast = (meanF: number): Forecast => {
    const after = yearLater(start, totalMortality(schedule, meanF), recruits, fits.plusGroup)
    return {
      meanF,
      catch: one.shareReported * catchOf(schedule, start, meanF),
      ssb: spawningBiomass(schedule, start, meanF),
      ssbAfter: spawningBiomass(schedule, after, meanF),
    }
  }
  const [accepted] = fits.models
  const lastOf = (trend: Trend, position: number): CaseOutcome['last'][Trend] => {
    const [own, base] = [one, accepted].map((model) => model[trend].at(position))
    if (!own || !base || one.fault) return null
    return { ...own, change: accepted.fault ? null : own.estimate / base.estimate - 1 }
  }
  const referenceF = one.fault ? null : fishingAtSpr(schedule, assumptions.spr)
  return {
    ...kept,
    last: { ssb: lastOf('ssb', -1), meanF: lastOf('meanF', t), recruits: lastOf('recruits', -1) },
    meanM: meanOverFishedAges(fits, schedule.mortality),
    referenceF,
    atReferenceF: referenceF === null ? null : forecast(referenceF),
    atPresentF: one.fault ? null : forecast(one.meanF[t].estimate),
  }
}

/** Takes no time, so it is worked out wherever it is shown. */
export function consequencesOf(fits: ConsequenceFits, assumptions = USUAL_ASSUMPTIONS): Consequences {
  const { peels, whyNoSsb, meanFAges, years, lastCatchYear } = fits
  const spanOf = (count: number): [number, number] => [recent(fits, years, count)[0], lastCatchYear]
  return {
    assumptions,
    averagedYears: spanOf(assumptions.averageYears),
    recruitedYears: spanOf(assumptions.recruitYears),
    forecastYear: lastCatchYear + 1,
    catchIn: fits.biology.catchWeight ? 'weight' : 'numbers',
    meanFAges,
    peels,
    whyNoSsb,
    models: fits.models.map((one) => outcomeOf(fits, one, assumptions)),
  }
}
