import { z } from '../schema'
import { LIMITS } from '../stock/limits'
import { modelChoicesSchema } from './model'

/** The most fits that one study may hold. */
export const MAX_STUDY_FITS = 10_000_000
export const MAX_SCENARIOS = 2000

/** One value, or a list that spans the grid. */
const axis = <Value extends z.ZodNumber>(value: Value): z.ZodUnion<[Value, z.ZodArray<Value>]> =>
  z.union([value, z.array(value).min(1)])

const paperGeneratorSchema = z.strictObject({
  kind: z.literal('paper'),
  tau: axis(z.number().min(0).max(2)),
  available: axis(z.number().gt(0).max(1)).default(1),
  cohorts: axis(z.int().min(1).max(LIMITS.ages)).default(4),
  surveys: axis(z.int().min(1).max(LIMITS.surveys)).default(4),
  years: axis(z.int().min(2).max(LIMITS.years)).default(20),
  sigma: axis(z.number().gt(0).max(5)).default(0.2),
  M: axis(z.number().min(0).max(2)).default(0.15),
  omega: axis(z.number().min(0).max(5)).default(0),
})

export const studyDesignSchema = z.strictObject({
  generator: paperGeneratorSchema,
  model: modelChoicesSchema.default({}),
  replicates: z.int().min(1).max(MAX_STUDY_FITS).default(1000),
  seed: z.int().min(0).default(1),
})
export type StudyDesign = z.output<typeof studyDesignSchema>
export type StudyChoices = z.input<typeof studyDesignSchema>

/** One point of the grid: the generator with a single value for each key. */
export type Truth = { kind: 'paper' } & Record<Exclude<keyof StudyDesign['generator'], 'kind'>, number>

export const STUDY_PRESETS = {
  'paper-table-1': {
    generator: { kind: 'paper', tau: [0.05, 0.1, 0.2], available: [0.5, 0.75, 1] },
    model: { preset: 'paper' },
    replicates: 1000,
    seed: 1,
  },
} satisfies Record<string, StudyChoices>
export type StudyPreset = keyof typeof STUDY_PRESETS

export function countScenarios({ generator }: StudyDesign): number {
  return Object.values(generator).reduce<number>(
    (count, values) => count * (Array.isArray(values) ? values.length : 1),
    1,
  )
}

/** The grid, with the generator's first key varying slowest. */
export function expandScenarios({ generator: { kind, ...axes } }: StudyDesign): Truth[] {
  let scenarios: Partial<Truth>[] = [{ kind }]
  for (const [key, values] of Object.entries(axes)) {
    scenarios = scenarios.flatMap((scenario) =>
      [values].flat().map((value) => ({ ...scenario, [key]: value })),
    )
  }
  return scenarios as Truth[]
}
