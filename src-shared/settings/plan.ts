import { z } from '../schema'
import { cohortChoicesSchema, type CohortChoices } from './cohort'
import type { FamilyName } from './parameters'
import { GENERATOR_SCHEMAS } from './study'

/** The chance of detection that counts as enough. */
export const ENOUGH_POWER = 0.8

/** The standard errors on each side of a chance that make its 95% Monte Carlo band. */
export const MONTE_CARLO_ERRORS = 1.96

export const PLAN_LIMITS = {
  years: 100,
  surveys: 20,
  /** Along one curve. */
  points: 20,
  /** Fewer would leave the 95% point of the test to a handful of draws. */
  minReplicates: 100,
  replicates: 20_000,
  /** In one simulated data set. */
  indices: 100_000,
  /** In all the data sets together. */
  totalIndices: 2e9,
} as const

export const EFFORT_KEYS = ['years', 'surveys', 'cv', 'replicates'] as const

/** The default points and replicates. A state-space refit takes some twenty times as long, so it gets fewer. */
export const USUAL_EFFORTS = {
  cohort: { years: [5, 10, 20, 30, 40], surveys: [1, 2, 3], cv: [0.75, 0.5, 0.25], replicates: 400 },
  'state-space': { years: [10, 20, 40], surveys: [1, 2], cv: [0.5, 0.25], replicates: 100 },
} satisfies Record<FamilyName, Record<(typeof EFFORT_KEYS)[number], unknown>>

/** In the future of a state-space fit, log F keeps this share of its distance from its recent mean each year. */
export const FUTURE_F_MEMORY = 0.8

const steps = (step: z.ZodNumber): z.ZodArray<z.ZodNumber> => z.array(step).min(1).max(PLAN_LIMITS.points)
const years = z.int().min(1).max(PLAN_LIMITS.years)
const usual = USUAL_EFFORTS.cohort

export const planSettingsSchema = z.strictObject({
  /** The variation to detect. */
  tau: z.number().min(0).max(2).default(0.1),
  /** From a fit: the future years over which added surveys and a lower CV are judged. */
  horizon: years.default(10),
  /** From a fit: the survey that added ones copy. By default the largest of those that continue. */
  survey: z.string().optional(),
  /** The points of each curve: more years, added surveys, and multiples of today's CV. */
  years: steps(years).default(usual.years),
  surveys: steps(z.int().min(1).max(PLAN_LIMITS.surveys)).default(usual.surveys),
  cv: steps(z.number().min(0.05).lt(1)).default(usual.cv),
  replicates: z.int().min(PLAN_LIMITS.minReplicates).max(PLAN_LIMITS.replicates).default(usual.replicates),
  seed: z.int().min(0).default(1),
})
export type PlanSettings = z.output<typeof planSettingsSchema>

const { shape } = planSettingsSchema

/** As a caller gives them, before the model, and so its usual efforts, are known. */
export const planChoicesSchema = planSettingsSchema.extend({
  years: shape.years.unwrap().optional(),
  surveys: shape.surveys.unwrap().optional(),
  cv: shape.cv.unwrap().optional(),
  replicates: shape.replicates.unwrap().optional(),
})

export function resolvePlan(
  choices: z.output<typeof planChoicesSchema>,
  family: FamilyName = 'cohort',
): PlanSettings {
  const efforts = EFFORT_KEYS.map((key) => [key, choices[key] ?? USUAL_EFFORTS[family][key]] as const)
  return planSettingsSchema.parse({ ...choices, ...Object.fromEntries(efforts) })
}

/** A study's generator value, without the option of a list. */
function single(axis: z.ZodDefault<z.ZodUnion<[z.ZodNumber, z.ZodArray]>>): z.ZodDefault<z.ZodNumber> {
  return axis.unwrap().options[0].default(axis.parse(undefined) as number)
}

type CommonKey = 'years' | 'surveys' | 'sigma' | 'omega' | 'M' | 'available'
const { paper, fished } = GENERATOR_SCHEMAS
const common = ({ shape }: typeof paper | typeof fished): Record<CommonKey, z.ZodDefault<z.ZodNumber>> => ({
  years: single(shape.years),
  surveys: single(shape.surveys),
  sigma: single(shape.sigma),
  omega: single(shape.omega),
  M: single(shape.M),
  available: single(shape.available),
})

export const PLAN_GENERATORS = {
  paper: z.strictObject({ kind: paper.shape.kind, cohorts: single(paper.shape.cohorts), ...common(paper) }),
  fished: z.strictObject({
    kind: fished.shape.kind,
    ages: single(fished.shape.ages),
    ...common(fished),
    F: single(fished.shape.F),
  }),
}

/** The other family is refused by name, before its keys can be called unknown. */
const designModelSchema = z
  .custom<CohortChoices>((model) => (model as { family?: unknown } | null)?.family !== 'state-space', {
    params: { predicate: 'names the state-space model, which can be planned for only from a fit.' },
  })
  .pipe(cohortChoicesSchema)
  .default({})

export const planDesignSchema = z.strictObject({
  generator: z.discriminatedUnion('kind', [PLAN_GENERATORS.paper, PLAN_GENERATORS.fished]),
  model: designModelSchema,
})
export type PlanDesign = z.output<typeof planDesignSchema>
