/** A benchmark is a comparison of optimisers: each starts from the same point, and runs until it nears the minimum. */
import { z } from '../schema'
import { fitSettingsSchema } from './fit'
import { METHOD_IDS } from './methods'

/** There is a colour for each. */
export const MAX_METHODS = 8
export const MAX_TRIALS = 25
const MAX_PROBLEMS = 30

export const USUAL_TOLERANCES = { smooth: 1e-5, noisy: 1e-2, likelihood: 1e-2 }

/** The problems of Paper I's Table 1.1, and those of Papers II and IV. */
export const PROBLEM_SETS = new Map(
  Object.entries({
    'paper-i': {
      name: 'The eleven of Paper I',
      problems: [
        'rosenbrock',
        'powell-badly-scaled',
        'brown-badly-scaled',
        'beale',
        'helical-valley',
        'wood',
        'biggs-exp6',
        'extended-rosenbrock',
        'extended-powell',
        'variably-dimensioned',
        'boundary-value',
      ],
    },
    sparse: {
      name: 'The five sparse ones of Paper IV',
      problems: [
        'extended-rosenbrock',
        'extended-powell',
        'broyden-tridiagonal',
        'broyden-banded',
        'boundary-value',
      ],
    },
  }),
)

const hasNoRepeats = (items: string[]): boolean => new Set(items).size === items.length

export const testSourceSchema = z.strictObject({
  /** Ids of test problems or of sets of them. */
  problems: z.array(z.string()).min(1).max(MAX_PROBLEMS).refine(hasNoRepeats, 'a problem is named twice'),
  /** The number of variables of every problem; each has its usual one if this is left out. */
  n: z.int().min(1).optional(),
  noise: z.boolean().default(false),
})
export type TestSource = z.output<typeof testSourceSchema>

/** The methods take the place of the fit's outer optimiser. */
export const likelihoodSettingsSchema = fitSettingsSchema.omit({ outer: true, level: true })
export type LikelihoodSettings = z.output<typeof likelihoodSettingsSchema>

export const benchmarkSettingsSchema = z.strictObject({
  methods: z
    .array(z.enum(METHOD_IDS))
    .min(1)
    .max(MAX_METHODS)
    .refine(hasNoRepeats, 'a method is named twice'),
  /** How many first steps each method starts with. */
  trials: z.int().min(1).max(MAX_TRIALS).default(5),
  /** How near the minimum a run must come; null is the usual for the kind of problem. */
  tolerance: z.number().positive().nullable().default(null),
  /** Withholds the gradient, so that a method that needs one takes it by differences. */
  differences: z.boolean().default(false),
  mostEvaluations: z.int().min(1).max(500_000).default(100_000),
  /** For each run. */
  mostSeconds: z.number().positive().max(3600).default(20),
  seed: z
    .int()
    .min(0)
    .max(2 ** 31)
    .default(1),
})
export type BenchmarkSettings = z.output<typeof benchmarkSettingsSchema>
