/** What the entries of a project file are called and hold. */
import { z } from '@shared/schema'
import { fitSettingsSchema } from '@shared/settings/fit'
import { LIMITS } from '@shared/stock/limits'
import { loadChoicesSchema } from '@shared/stock/loading'
import { calibrationSchema, checksSchema, refusalsSchema } from './analysis-schemas'
import { PROJECT_LIMITS } from './archive'
import { fitResultSchema } from './fit-schema'
import { planSchema } from './plan-schema'
import { benchmarkSchema } from './benchmark-schema'
import { noticeSchema, partSchema, stockSchema } from './stock-schema'

export const ENTRIES = {
  stock: 'stock.json',
  version: (number: number): string => `versions/${number}.json`,
  run: (number: number): string => `runs/${number}.json`,
  file: (sha256: string): string => `files/${sha256}`,
}

const createdAt = z.iso.datetime()
const label = { uid: z.uuid(), name: z.string(), createdAt }

export const stockEntrySchema = z.object({
  ...label,
  simulated: z.boolean(),
  versions: z.int().min(1).max(PROJECT_LIMITS.entries),
  runs: z.int().min(0).max(PROJECT_LIMITS.entries),
})
export type StockEntry = z.infer<typeof stockEntrySchema>

export const versionEntrySchema = z.object({
  createdAt,
  hash: z.string(),
  files: z.array(z.object({ name: z.string().min(1), sha256: z.string() })).max(LIMITS.files),
  stock: stockSchema,
  choices: loadChoicesSchema,
  parts: z.array(partSchema),
  notices: z.array(noticeSchema),
  observations: z.int().min(0),
})
export type VersionEntry = z.infer<typeof versionEntrySchema>

/** A stored fit has all its settings, so none may fall back on a default. */
const { model, outer, inner, innerTolerance } = fitSettingsSchema.shape

const runLabel = { ...label, notes: z.string(), version: z.int().min(1) }

const fitEntrySchema = z.object({
  kind: z.literal('fit'),
  ...runLabel,
  settings: z.object({
    model: model.unwrap(),
    outer: outer.unwrap(),
    inner: inner.unwrap(),
    innerTolerance: innerTolerance.unwrap(),
  }),
  result: fitResultSchema,
  calibration: calibrationSchema.optional(),
  checks: checksSchema.optional(),
  refusals: refusalsSchema.optional(),
  appVersion: z.string(),
})

export const runEntrySchema = z.discriminatedUnion('kind', [
  fitEntrySchema,
  z.object({ kind: z.literal('plan'), ...runLabel, content: planSchema }),
  z.object({ kind: z.literal('race'), ...runLabel, content: benchmarkSchema }),
])
export type RunEntry = z.infer<typeof runEntrySchema>
