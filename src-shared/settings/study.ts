import { z } from '../schema'
import { CALIBRATION_REPLICATES, fitSettingsSchema } from './fit'
import { LIMITS } from '../stock/limits'
import { MESSY_SCENARIOS, type MessyScenario } from './messy-scenarios'
import { modelChoicesSchema, type ModelChoices } from './model'

/** The most fits that one study may hold. Refits for coverage and calibration are not counted. */
export const MAX_STUDY_FITS = 10_000_000
export const MAX_SCENARIOS = 2000
export const MAX_ESTIMATORS = 8
/** With fewer data sets at τ = 0, no likelihood ratio could be significant at 5%. */
export const MIN_NULL_REPLICATES = 19

/** One value, or a list that spans the grid. */
const axis = <Value extends z.ZodType>(value: Value): z.ZodUnion<[Value, z.ZodArray<Value>]> =>
  z.union([value, z.array(value).min(1)])

export const AXIS_SCHEMAS = {
  tau: axis(z.number().min(0).max(2)),
  available: axis(z.number().gt(0).max(1)),
  cohorts: axis(z.int().min(1).max(LIMITS.ages)),
  ages: axis(z.int().min(2).max(LIMITS.ages)),
  surveys: axis(z.int().min(1).max(LIMITS.surveys)),
  years: axis(z.int().min(2).max(LIMITS.years)),
  sigma: axis(z.number().gt(0).max(5)),
  M: axis(z.number().min(0).max(2)),
  omega: axis(z.number().min(0).max(5)),
  F: axis(z.number().min(0).max(3)),
  /** The steady change in every survey's log q, a year. */
  qDrift: axis(z.number().min(-0.5).max(0.5)),
  /** The standard deviation of the yearly steps of each survey's log q. */
  qWalk: axis(z.number().min(0).max(1)),
  /** The standard deviation of the log error of each reported catch. */
  catchError: axis(z.number().min(0).max(2)),
  /** The share of the catch that goes unreported in the later half of the years. */
  underReporting: axis(z.number().min(0).lt(1)),
}
export type TruthKey = keyof typeof AXIS_SCHEMAS

const axes = AXIS_SCHEMAS
const surveyFaults = { qDrift: axes.qDrift.optional(), qWalk: axes.qWalk.optional() }
const catchFaults = { catchError: axes.catchError.optional(), underReporting: axes.underReporting.optional() }

export const GENERATOR_SCHEMAS = {
  paper: z.strictObject({
    kind: z.literal('paper'),
    tau: axes.tau,
    available: axes.available.default(1),
    cohorts: axes.cohorts.default(4),
    surveys: axes.surveys.default(4),
    years: axes.years.default(20),
    sigma: axes.sigma.default(0.2),
    M: axes.M.default(0.15),
    omega: axes.omega.default(0),
    ...surveyFaults,
  }),
  fished: z.strictObject({
    kind: z.literal('fished'),
    tau: axes.tau,
    available: axes.available.default(1),
    ages: axes.ages.default(8),
    surveys: axes.surveys.default(2),
    years: axes.years.default(40),
    sigma: axes.sigma.default(0.2),
    M: axes.M.default(0.2),
    omega: axes.omega.default(0),
    F: axes.F.default(0.3),
    ...surveyFaults,
    ...catchFaults,
  }),
  messy: z.strictObject({
    kind: z.literal('messy'),
    scenario: axis(z.enum(Object.keys(MESSY_SCENARIOS) as MessyScenario[])).default('clean'),
    years: axes.years.default(40),
    /** By default, each scenario's own. */
    tau: axes.tau.optional(),
  }),
  /** What is left out stays as the run fitted it. */
  fit: z.strictObject({
    kind: z.literal('fit'),
    run: z.int().min(1),
    tau: axes.tau.optional(),
    available: axes.available.optional(),
    sigma: axes.sigma.optional(),
    omega: axes.omega.optional(),
    ...surveyFaults,
    ...catchFaults,
  }),
}

const hasUnknownKey = ({ error }: { error?: z.ZodError }): boolean =>
  error?.issues.some(({ code }) => code === 'unrecognized_keys') ?? false

/**
 * Keys that go over another model. If they name no family they are of that model's, which may be a stored run's, so
 * either family's pass here. The whole model is checked before the study starts.
 */
const modelChangesSchema = z
  .custom<ModelChoices>()
  .transform((model, context): ModelChoices => {
    const parse = (value: unknown): z.ZodSafeParseResult<ModelChoices> =>
      modelChoicesSchema.safeParse(value, { reportInput: true })
    const asGiven = parse(model)
    if (asGiven.success) return asGiven.data
    const isObject = !asGiven.error.issues.some(
      ({ code, path }) => code === 'invalid_type' && path.length === 0,
    )
    const asStateSpace = isObject ? parse({ family: 'state-space', ...model }) : asGiven
    if (asStateSpace.success) return model
    const { error } = hasUnknownKey(asGiven) && !hasUnknownKey(asStateSpace) ? asStateSpace : asGiven
    context.issues.push(...(error.issues as z.core.$ZodRawIssue[]))
    return z.NEVER
  })
  .default({})

/** One way of fitting each data set. The keys of its `model` replace those of the design's. */
export const estimatorSchema = fitSettingsSchema.omit({ level: true }).extend({
  model: modelChangesSchema,
  name: z.string().trim().min(1).max(60).optional(),
  /** Takes the estimate, interval and test from a calibration: the usual one, or one of this many data sets. */
  calibrate: z
    .union([z.boolean(), z.int().min(CALIBRATION_REPLICATES.min).max(CALIBRATION_REPLICATES.max)])
    .default(false),
})
export type Estimator = z.output<typeof estimatorSchema>

export const MEASURES = ['coverage', 'power', 'time'] as const
export type Measure = (typeof MEASURES)[number]

export const studyDesignSchema = z.strictObject({
  generator: z.discriminatedUnion('kind', [
    GENERATOR_SCHEMAS.paper,
    GENERATOR_SCHEMAS.fished,
    GENERATOR_SCHEMAS.messy,
    GENERATOR_SCHEMAS.fit,
  ]),
  model: modelChangesSchema,
  estimators: z.array(estimatorSchema).min(1).max(MAX_ESTIMATORS).optional(),
  measure: z.array(z.enum(MEASURES)).optional(),
  replicates: z.int().min(1).max(MAX_STUDY_FITS).default(1000),
  /** The data sets at τ = 0 behind each critical value. */
  nullReplicates: z.int().min(MIN_NULL_REPLICATES).max(MAX_STUDY_FITS).optional(),
  seed: z.int().min(0).default(1),
})
export type StudyDesign = z.output<typeof studyDesignSchema>
export type StudyChoices = z.input<typeof studyDesignSchema>
export type GeneratorKind = StudyDesign['generator']['kind']

type GridPoint<Generator> = { [Key in keyof Generator]: Exclude<Generator[Key], unknown[]> } & { tau: number }
export type TruthOf<Kind extends GeneratorKind> = GridPoint<z.output<(typeof GENERATOR_SCHEMAS)[Kind]>>
/** One point of the grid: the generator with a single value for each key. */
export type Truth = TruthOf<'paper'> | TruthOf<'fished'> | TruthOf<'messy'> | TruthOf<'fit'>
/** A truth, or a generator, of any kind. */
export type ByTruthKey<Value = number> = Partial<Record<TruthKey, Value>>

export const STUDY_PRESETS = {
  'paper-table-1': {
    generator: { kind: 'paper', tau: [0.05, 0.1, 0.2], available: [0.5, 0.75, 1] },
    model: { preset: 'paper' },
    replicates: 1000,
    seed: 1,
  },
  'paper-table-6.2': {
    generator: { kind: 'paper', tau: 0.2 },
    model: { preset: 'paper' },
    estimators: [
      { name: 'Quasi-Newton' },
      { name: 'GSS, tight', outer: 'gss-curvature', innerTolerance: 1e-6 },
      { name: 'GSS, loose', outer: 'gss-curvature', innerTolerance: 1 },
    ],
    measure: ['time'],
    replicates: 8,
    seed: 1,
  },
} satisfies Record<string, StudyChoices>
export type StudyPreset = keyof typeof STUDY_PRESETS

export function countScenarios({ generator }: Pick<StudyDesign, 'generator'>): number {
  return Object.values(generator).reduce<number>(
    (count, values) => count * (Array.isArray(values) ? values.length : 1),
    1,
  )
}

/** The grid, with the generator's first key varying slowest. A `fit` generator must have been given its τ. */
export function expandScenarios({ generator }: Pick<StudyDesign, 'generator'>): Truth[] {
  let scenarios: object[] = [{}]
  for (const [key, values] of Object.entries<unknown>(generator)) {
    if (values === undefined) continue
    scenarios = scenarios.flatMap((scenario) =>
      [values].flat().map((value) => ({ ...scenario, [key]: value })),
    )
  }
  if (generator.kind !== 'messy' || generator.tau !== undefined) return scenarios as Truth[]
  return (scenarios as TruthOf<'messy'>[]).map((one) => ({ ...one, tau: MESSY_SCENARIOS[one.scenario].tau }))
}
