/** What the entries of a project file are called and hold. */
import { z } from '@shared/schema'
import { LIMITS, PROJECT_LIMITS } from '@shared/stock/limits'
import { loadChoicesSchema, partSchema } from '@shared/stock/loading'
import { RUN_KINDS, type RunKindName } from '@shared/runs'
import { storedFitSchema } from '@shared/runs/fit/schema'
import { noticeSchema } from '@shared/stock/messages'
import { stockSchema } from '@shared/stock/stock'

export const ENTRIES = {
  stock: 'stock.json',
  version: (number: number): string => `versions/${number}.json`,
  run: (number: number): string => `runs/${number}.json`,
  file: (sha256: string): string => `files/${sha256}`,
}

export const isRunEntry = (entry: string): boolean => entry.startsWith('runs/')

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

const runLabel = { ...label, notes: z.string(), version: z.int().min(1) }

const recordSchemas = Object.entries(RUN_KINDS).flatMap(([kind, { recordSchema }]) =>
  recordSchema
    ? z.object({ kind: z.literal(kind as Exclude<RunKindName, 'fit'>), ...runLabel, content: recordSchema })
    : [],
)

export const runEntrySchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('fit'), ...runLabel, ...storedFitSchema.shape }),
  ...recordSchemas,
])
export type RunEntry = z.infer<typeof runEntrySchema>
