/** What a reference point and a forecast assume. These can change without a refit. */
import { z } from '../schema'
import { LIMITS } from '../stock/limits'

export const SPR_SHARES = { min: 0.05, max: 0.95 }

const yearCount = z.int().min(1).max(LIMITS.years)

export const assumptionsSchema = z.strictObject({
  /** The last so many catch years give the mean M, selectivity, weights and maturity. */
  averageYears: yearCount,
  /** The last so many give the geometric mean of recruits. */
  recruitYears: yearCount,
  /** The share of the unfished spawning biomass per recruit that the reference F leaves. */
  spr: z.number().min(SPR_SHARES.min).max(SPR_SHARES.max),
})
export type Assumptions = z.infer<typeof assumptionsSchema>

export const USUAL_ASSUMPTIONS: Assumptions = { averageYears: 5, recruitYears: 10, spr: 0.4 }
