/** From files to what a version of a stock holds. */
import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import type { ModelData } from '@main/engine/models/cohort/data/model-data'
import type { VersionContent } from '@main/store/stocks'
import { summariseTable } from '@shared/stock/summary'
import { sum } from '@shared/statistics'
import type { Stock } from '@shared/stock/stock'
import {
  isPartOf,
  type LoadChoices,
  type LoadOutcome,
  type Part,
  type SourceFile,
} from '@shared/stock/loading'
import { neverHoldsTables } from '@shared/stock/folder-files'
import { LIMITS } from '@shared/stock/limits'
import { InputError } from '@shared/stock/messages'
import { underKnownNames } from '@shared/stock/replacing'
import { readStock } from './reading'

/** Files that were set aside are kept, up to this much: they may be given a role later. */
const SET_ASIDE_BYTES = 2 ** 20

export type Preview = LoadOutcome & { observations: number }
export type Inspection = Preview & { peerTables: () => SourceFile[] }

function countBiomassIndices({ surveys }: Stock): number {
  const used = surveys.filter(({ biomass, leftOut }) => biomass && leftOut === undefined)
  return sum(used.map((survey) => summariseTable(survey).positive))
}

async function load(
  files: SourceFile[],
  choices: LoadChoices,
  earlier?: Part[],
): Promise<[Preview, ModelData | null]> {
  const outcome = await readStock(files, choices, earlier)
  if (!outcome.stock) return [{ ...outcome, observations: 0 }, null]
  const { data, notices, problems } = applyDataRules(outcome.stock)
  const biomassIndices = countBiomassIndices(outcome.stock)
  const hasOnlyBiomass = outcome.stock.surveys.every(
    ({ biomass, leftOut }) => biomass || leftOut !== undefined,
  )
  if (hasOnlyBiomass && biomassIndices > 0 && problems.every(({ code }) => code === 'no-overlap')) {
    const message = 'The only surveys are indices of biomass, so only the state-space model can be fitted.'
    const notice = { code: 'only-biomass', severity: 'warning' as const, message }
    return [{ ...outcome, notices: [...outcome.notices, notice], observations: biomassIndices }, null]
  }
  const preview = {
    ...outcome,
    stock: data && outcome.stock,
    problems,
    notices: [...outcome.notices, ...notices],
    observations: data?.indices.length ?? 0,
  }
  return [preview, data]
}

/** `earlier` are the parts of the stored version that these files are of, if any. */
export async function preview(files: SourceFile[], choices: LoadChoices, earlier?: Part[]): Promise<Preview> {
  return (await load(files, choices, earlier))[0]
}

export async function inspect(files: SourceFile[], choices: LoadChoices): Promise<Inspection> {
  const [outcome, data] = await load(files, choices)
  const { writePeerTables } = await import('@main/formats')
  return {
    ...outcome,
    peerTables: () => (data && outcome.stock ? writePeerTables(data, outcome.stock) : []),
  }
}

/** A file takes the place of a stored one of the same name. One that the choices speak of keeps its folders. */
export function mergeFiles(stored: SourceFile[], given: SourceFile[], choices: LoadChoices): SourceFile[] {
  const isStored = new Set(stored.map(({ name }) => name))
  const spokenOf = [
    ...Object.keys(choices.parts ?? {}),
    ...(choices.corrections ?? []).map(({ file }) => file),
  ]
  const added = underKnownNames(given, [...isStored]).map((file, at) =>
    spokenOf.some((id) => isPartOf(id, given[at].name)) ? given[at] : file,
  )
  return [
    ...stored.flatMap((file) => {
      const replacements = added.filter(({ name }) => name === file.name)
      return replacements.length > 0 ? replacements : [file]
    }),
    ...added.filter(({ name }) => !isStored.has(name)),
  ]
}

export interface LoadedVersion {
  content: VersionContent
  files: SourceFile[]
}

/** Throws if there are problems. `stored` files are kept whatever their role, so that a choice can be undone. */
export async function loadVersion(
  stored: SourceFile[],
  added: SourceFile[],
  choices: LoadChoices,
  earlier?: Part[],
): Promise<LoadedVersion> {
  const files = mergeFiles(stored, added, choices)
  const { stock, parts, notices, observations, problems } = await preview(files, choices, earlier)
  if (!stock) throw new InputError(problems)

  const kept = new Set(stored.map(({ name }) => name))
  const used = parts.filter(({ role }) => role !== 'ignore')
  for (const { name } of files) if (used.some(({ file }) => isPartOf(file, name))) kept.add(name)
  let room = SET_ASIDE_BYTES
  const setAside = files.filter(({ name }) => !kept.has(name))
  for (const { name, bytes } of likeliestFirst(setAside, parts, stock)) {
    if (bytes.length > room || kept.size >= LIMITS.files) continue
    room -= bytes.length
    kept.add(name)
  }

  const dropped = setAside.filter(({ name }) => !kept.has(name))
  const content = { stock, choices, parts, notices, observations }
  return {
    content: dropped.length > 0 ? withoutFiles(content, dropped, [...kept]) : content,
    files: files.filter(({ name }) => kept.has(name)),
  }
}

/** Those that could take a table's place come first, then those that lie nearest the catch, then the smallest. */
function likeliestFirst(files: SourceFile[], parts: Part[], stock: Stock): SourceFile[] {
  const rivals = new Set(parts.flatMap(({ file, isRival }) => (isRival ? file : [])))
  const home = stock.catch.source.file.split('/')
  const ranked = files
    .filter(({ unreadSize }) => unreadSize === undefined)
    .map((file) => ({
      file,
      isRival: rivals.has(file.name),
      shared: file.name.split('/').findIndex((name, at) => name !== home[at]),
    }))
  return ranked
    .sort(
      (a, b) =>
        Number(b.isRival) - Number(a.isRival) ||
        b.shared - a.shared ||
        a.file.bytes.length - b.file.bytes.length,
    )
    .map(({ file }) => file)
}

/** Leaves nothing that points to a file that is not stored, so that the choices still apply to the rest. */
function withoutFiles(content: VersionContent, dropped: SourceFile[], kept: string[]): VersionContent {
  const isKept = (id: string): boolean => kept.some((name) => isPartOf(id, name))
  const choices = { ...content.choices }
  choices.parts &&= Object.fromEntries(Object.entries(choices.parts).filter(([id]) => isKept(id)))
  choices.corrections &&= choices.corrections.filter(({ file }) => isKept(file))
  // A folder's pictures and documents were passed over for their kind, and not for their size.
  const tables = dropped.flatMap(({ name, unreadSize }) =>
    unreadSize !== undefined && neverHoldsTables(name) ? [] : name,
  )
  const more = tables.length > 5 ? ` and ${tables.length - 5} more` : ''
  const message = `Not used, and too large to keep with the stock: ${tables.slice(0, 5).join(', ')}${more}. To use one, add it again.`
  return {
    ...content,
    choices,
    parts: content.parts.filter(({ file }) => isKept(file)),
    notices:
      tables.length === 0
        ? content.notices
        : [...content.notices, { code: 'files-not-kept', severity: 'info', message }],
  }
}
