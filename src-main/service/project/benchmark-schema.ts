import type { Benchmark } from '@shared/results/benchmark'
import { z } from '@shared/schema'
import { modelSettingsSchema } from '@shared/settings/model'
import { likelihoodSettingsSchema, benchmarkSettingsSchema } from '@shared/settings/benchmark'

const number = z.number()
const count = z.int().min(0)
const pair = z.tuple([number, number])
const spending = {
  evaluations: count,
  gradients: count,
  products: count,
  compressedProducts: count,
  seconds: number,
}

const trial = z.object({
  ...spending,
  stepScale: number,
  steps: count,
  solved: z.boolean(),
  gap: number.nullable(),
  reason: z.string(),
  ending: z.string(),
})

const entry = z
  .object({
    method: z.string(),
    name: z.string(),
    trials: z.array(trial),
    median: count,
    curve: z.array(z.object({ ...spending, gap: number })),
    path: z.array(z.object({ x: pair, basis: z.array(pair).optional() })),
    hessianErrors: z.array(z.object({ step: count, error: number })),
  })
  .refine(({ median, trials }) => median < trials.length, 'its median is none of its trials')

const course = z.object({
  problem: z.string(),
  name: z.string(),
  n: count,
  minimum: number,
  tolerance: number.positive(),
  ownSearch: z.object({
    evaluations: count,
    gradients: count,
    converged: z.boolean(),
    model: modelSettingsSchema,
  }),
  entries: z
    .array(entry)
    .min(1)
    .refine(
      (entries) => new Set(entries.map(({ trials }) => trials.length)).size === 1,
      'their trials differ in number',
    ),
  contours: z.array(z.array(pair)),
})

/** A benchmark of a stock, which is always on its likelihood. */
export const benchmarkSchema = z.object({
  source: likelihoodSettingsSchema.extend({ stock: z.string(), simulated: z.boolean() }),
  settings: benchmarkSettingsSchema,
  result: z.object({ courses: z.array(course).length(1), seconds: number }),
  appVersion: z.string(),
}) satisfies z.ZodType<Benchmark>
