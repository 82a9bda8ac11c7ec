import { extent } from '../../numbers'
import type { RunHeader } from '../../results/runs'
import { rows, z } from '../../schema'
import { benchmarkSettingsSchema, likelihoodSettingsSchema, testSourceSchema } from '../../settings/benchmark'
import { modelSettingsSchema } from '../../settings/model'

const count = z.int().min(0)

/** What a trial has used. */
const costSchema = z.object({
  evaluations: count,
  gradients: count,
  /** Of the Hessian and a vector. */
  products: count,
  /** The same, if the products at one point stop being paid for once they give the whole sparse Hessian. */
  compressedProducts: count,
  seconds: z.number(),
})
export type Cost = z.infer<typeof costSchema>

export function callsOf({ evaluations, gradients, products }: Cost): number {
  return evaluations + gradients + products
}

/** `gap` is how far above the minimum the method's best point truly is, without noise. */
const curvePointSchema = costSchema.extend({ gap: z.number() })
export type CurvePoint = z.infer<typeof curvePointSchema>

/** One run of a method, from one first step. */
const trialSchema = costSchema.extend({
  stepScale: z.number(),
  steps: count,
  solved: z.boolean(),
  /** Null if no point had a value. */
  gap: z.number().nullable(),
  /** The optimiser's named exit, and the same in words. */
  reason: z.string(),
  ending: z.string(),
})
export type Trial = z.infer<typeof trialSchema>

const pair = z.tuple([z.number(), z.number()])
export type Pair = z.infer<typeof pair>

const MARGIN = 0.15

/** For each axis, the ends of a window with room round these points. */
export function windowAround(points: Pair[]): Pair[] {
  return [0, 1].map((axis) => {
    const [low, high] = extent(points.map((point) => point[axis]))
    const margin = MARGIN * (high - low) || Math.max(Math.abs(low), 1)
    return [low - margin, high + margin]
  })
}

/** `basis` holds the search directions, each as long as its step. */
const pathPointSchema = z.object({ x: pair, basis: z.array(pair).optional() })
export type PathPoint = z.infer<typeof pathPointSchema>

/** What is seen by stopping a trial at its steps. */
const traceSchema = z.object({
  /** Empty unless there are two variables. */
  path: z.array(pathPointSchema),
  /** ‖B − ∇²f‖ / ‖∇²f‖ in the Frobenius norm; empty unless the method is quasi-Newton. */
  hessianErrors: rows({ step: count, error: z.number() }),
})
export type MethodTrace = z.infer<typeof traceSchema>

/** A method on a problem. The curve and the trace are those of its median trial. */
const methodResultSchema = traceSchema
  .extend({
    method: z.string(),
    name: z.string(),
    trials: z.array(trialSchema),
    /** The position of the median trial. */
    median: count,
    curve: z.array(curvePointSchema),
  })
  .refine(({ median, trials }) => median < trials.length, 'its median is none of its trials')
export type MethodResult = z.infer<typeof methodResultSchema>

const referenceSchema = z.object({
  problem: z.string(),
  name: z.string(),
  n: count,
  minimum: z.number(),
  /** The gap at which it counts as solved. */
  tolerance: z.number().positive(),
  /** On a likelihood: the fit's own search from the same start, which sets the minimum. */
  ownSearch: z
    .object({ evaluations: count, gradients: count, converged: z.boolean(), model: modelSettingsSchema })
    .optional(),
})
export type ReferenceOptimum = z.infer<typeof referenceSchema>

const problemResultSchema = referenceSchema.extend({
  entries: z
    .array(methodResultSchema)
    .min(1)
    .refine(
      (entries) => new Set(entries.map(({ trials }) => trials.length)).size === 1,
      'their trials differ in number',
    ),
  /** Lines of equal value, if there are two variables. */
  contours: z.array(z.array(pair)),
})
export type ProblemResult = z.infer<typeof problemResultSchema>

/** Scripts know the problems as `courses`. */
const resultSchema = z.object({ courses: z.array(problemResultSchema), seconds: z.number() })
export type BenchmarkResult = z.infer<typeof resultSchema>

const onLikelihood = likelihoodSettingsSchema.extend({ stock: z.string(), simulated: z.boolean() })

const benchmarkSchema = z.object({
  source: z.union([testSourceSchema, onLikelihood]),
  settings: benchmarkSettingsSchema,
  result: resultSchema,
  appVersion: z.string(),
})
export type Benchmark = z.infer<typeof benchmarkSchema>

/** A benchmark of a stock is always on its likelihood. */
export const benchmarkOfStockSchema = benchmarkSchema.extend({
  source: onLikelihood,
  result: resultSchema.extend({
    courses: z.array(problemResultSchema.required({ ownSearch: true })).length(1),
  }),
})

export interface BenchmarkRun extends RunHeader, Benchmark {
  kind: 'race'
}

/** What can be compared. */
export interface BenchmarkCatalogue {
  methods: { id: string; name: string; family: string }[]
  problems: {
    id: string
    name: string
    source: string
    sizes: { usual: number; least: number; most: number; multipleOf: number }
  }[]
}
