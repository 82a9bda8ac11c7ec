/** A study written out for a cluster. Its fingerprint tells its parts from those of any other. */
import { MIN_ENGINE_VERSION } from '@main/engine/version'
import { decodeText } from '@shared/stock/decode-text'
import { sha256 } from '@main/store/hash'
import { refuseStoreFile } from '@main/store/own-files'
import type { StudyPlan } from '@main/store/studies'
import { parseWith } from '@shared/parse'
import { findingSchema } from '@shared/results/verdict'
import { z } from '@shared/schema'
import { studyDesignSchema } from '@shared/settings/study'
import { gridExcess } from '@shared/settings/study-work'
import { InputError, messageOf } from '@shared/stock/messages'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'

export const PLAN_NAME = 'plan.json'
export const MAX_SHARDS = 10_000
/** A limit on a plan file's size. The plan of the largest stock that can be fitted is far smaller. */
export const MAX_PLAN_BYTES = 200 * 2 ** 20
const FORMAT = 'taufit-study-plan'

const planSchema = z.object({
  format: z.literal(FORMAT),
  fingerprint: z.string(),
  name: z.string().min(1).max(200),
  appVersion: z.string(),
  engineVersion: z.int(),
  design: studyDesignSchema,
  source: z
    .object({
      stock: z.string(),
      run: z.string(),
      mortalityIsKnown: z.boolean(),
      family: z.literal('state-space').optional(),
      ...findingSchema.shape,
    })
    .optional(),
})

/** A hash of everything that the study's results depend on. Its name is therefore left out. */
export function fingerprintOf({ engineVersion, design, basis }: StudyPlan): string {
  return sha256(JSON.stringify([engineVersion, design, basis ?? null]))
}

/** The start of the fingerprint, which names a study's parts and its job. */
export function shortFingerprintOf(plan: StudyPlan): string {
  return fingerprintOf(plan).slice(0, 8)
}

export function encodePlan(plan: StudyPlan): object {
  return { format: FORMAT, fingerprint: fingerprintOf(plan), ...plan }
}

export function decodePlan(value: unknown, file: string): StudyPlan {
  const { fingerprint, name, appVersion, engineVersion, source } = parseWith(planSchema, value, file)
  const { design, basis } = value as StudyPlan
  const plan = { name, appVersion, engineVersion, design, ...(basis && { basis }), ...(source && { source }) }
  if (fingerprint === fingerprintOf(plan) && !gridExcess(design)) return plan
  throw new InputError({
    code: 'plan-changed',
    place: { file },
    cause: 'This plan has been changed since Taufit wrote it.',
    remedy: 'Change the design instead, and submit it to a new folder.',
  })
}

export function fileProblem(file: string, verb: 'read' | 'written', error: unknown): InputError {
  if (error instanceof InputError) return error
  return new InputError({
    code: 'file-access',
    place: { file },
    cause: `It cannot be ${verb}: ${messageOf(error)}.`,
  })
}

export function readPlan(file: string): StudyPlan {
  refuseStoreFile(file)
  try {
    if (statSync(file).size > MAX_PLAN_BYTES) throw new Error('it is too large to be a plan')
    return decodePlan(JSON.parse(decodeText(readFileSync(file))), file)
  } catch (error) {
    throw fileProblem(file, 'read', error)
  }
}

/** The short fingerprints of the studies that have a plan or a part in this folder. */
function studiesIn(folder: string): string[] {
  const found: string[] = []
  try {
    found.push(...readdirSync(folder).map((name) => name.split('-')[0]))
    found.push(shortFingerprintOf(readPlan(join(folder, PLAN_NAME))))
  } catch {
    // The folder may be new, or hold no plan. A caller that needs either reports the fault itself.
  }
  return found
}

/**
 * If an earlier engine began this same study in the folder, returns the plan with that engine's version, so that
 * the parts still missing match those that are there. Otherwise returns the plan as it is.
 */
export function planToContinue(plan: StudyPlan, folder: string): StudyPlan {
  const begun = studiesIn(folder)
  for (let engineVersion = plan.engineVersion; engineVersion >= MIN_ENGINE_VERSION; engineVersion--) {
    const candidate = { ...plan, engineVersion }
    if (begun.includes(shortFingerprintOf(candidate))) return candidate
  }
  return plan
}
