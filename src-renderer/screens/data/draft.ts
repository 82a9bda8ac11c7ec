/** Files and choices that are not saved yet. Every change gives a new draft, which is what makes undo simple. */
import type { EncodedFile } from '@shared/api'
import { isPartOf, type LoadChoices, type PartChoices } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import type { CellRef, Place, Stock, Survey, TableRef } from '@shared/stock/stock'

export interface DataDraft {
  /** The files to import. For a stored stock, only those that have been added to it. */
  files: EncodedFile[]
  choices: LoadChoices
}

export type CellEdit = NonNullable<LoadChoices['edits']>[number]
export type Correction = NonNullable<LoadChoices['corrections']>[number]
export type FileOrSheet = Pick<Place, 'file' | 'sheet'>

export const tableKey = (ref: TableRef): string =>
  ref.table === 'survey' ? `survey:${ref.survey}` : ref.table
export const cellKey = (cell: CellRef): string => `${cell.year} ${cell.age} ${tableKey(cell)}`
export const sourceKey = ({ file, sheet }: FileOrSheet): string => JSON.stringify([file, sheet])
export const placeKey = (place: Place): string =>
  JSON.stringify([place.file, place.sheet, place.line, place.column])

/** Looks up a key that a user named, without finding inherited ones such as `constructor`. */
export function ownValue<Value>(record: Record<string, Value> | undefined, key: string): Value | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined
}

/**
 * Sets or deletes one entry. An empty record becomes undefined, so that a change and its reverse leave the draft
 * equal to what it was.
 */
function withEntry<Value>(
  record: Record<string, Value> | undefined,
  key: string,
  value: Value | undefined,
): Record<string, Value> | undefined {
  const entries = new Map(Object.entries(record ?? {}))
  if (value === undefined) entries.delete(key)
  else entries.set(key, value)
  return entries.size > 0 ? Object.fromEntries(entries) : undefined
}

function replacing<Item>(
  items: Item[] | undefined,
  keys: string[],
  keyOf: (item: Item) => string,
  added: Item[],
): Item[] | undefined {
  const replaced = new Set(keys)
  const result = [...(items ?? []).filter((item) => !replaced.has(keyOf(item))), ...added]
  return result.length > 0 ? result : undefined
}

export function withChoices(draft: DataDraft, choices: LoadChoices): DataDraft {
  return { ...draft, choices: { ...draft.choices, ...choices } }
}

/**
 * Merges `choices` into those for a part. Without them it clears the part's choices, so that it is detected again,
 * or removed if it is a range that the user added.
 */
export function withPart(draft: DataDraft, id: string, choices?: PartChoices): DataDraft {
  const { parts } = draft.choices
  return withChoices(draft, {
    parts: withEntry(parts, id, choices && { ...ownValue(parts, id), ...choices }),
  })
}

export function withTiming(draft: DataDraft, survey: string, timing: number | undefined): DataDraft {
  return withChoices(draft, { timing: withEntry(draft.choices.timing, survey, timing) })
}

export function withSurveyListed(
  draft: DataDraft,
  list: 'leaveOut' | 'keep',
  survey: string,
  isIn: boolean,
): DataDraft {
  return withChoices(draft, {
    [list]: replacing(draft.choices[list], [survey], String, isIn ? [survey] : []),
  })
}

/** Moves a survey's timing, edits and ticks to its new name, since they are all keyed by name. */
export function withSurveyRenamed(draft: DataDraft, before: string, after: string): DataDraft {
  const { timing, edits, leaveOut, keep } = draft.choices
  const renamed = (name: string): string => (name === before ? after : name)
  return withChoices(draft, {
    timing:
      timing && Object.fromEntries(Object.entries(timing).map(([name, value]) => [renamed(name), value])),
    edits: edits?.map((edit) => (edit.table === 'survey' ? { ...edit, survey: renamed(edit.survey) } : edit)),
    leaveOut: leaveOut?.map(renamed),
    keep: keep?.map(renamed),
  })
}

function standsWhere(survey: Survey, old: Survey): boolean {
  const start = old.cells.find(({ line }) => line !== undefined)
  return (
    sourceKey(survey.source) === sourceKey(old.source) &&
    survey.cells.some(({ line, column }) => line === start?.line && column === start?.column)
  )
}

/**
 * Detects renamed surveys by comparing two previews of the same files, and moves their choices to the new names. A
 * survey can be renamed in its part's options or by a correction, but its values stay in the same place in the
 * file.
 */
export function withRenames(draft: DataDraft, before: Stock, after: Stock): DataDraft {
  const gone = before.surveys.filter((old) => !after.surveys.some(({ name }) => name === old.name))
  return gone.reduce((renamed, old) => {
    const successor = after.surveys.find((survey) => standsWhere(survey, old))
    const isNew = successor && !before.surveys.some(({ name }) => name === successor.name)
    return isNew ? withSurveyRenamed(renamed, old.name, successor.name) : renamed
  }, draft)
}

/** Clears the edits of `cells`, then adds `edits`. */
export function withEdits(draft: DataDraft, cells: CellRef[], edits: CellEdit[]): DataDraft {
  return withChoices(draft, { edits: replacing(draft.choices.edits, cells.map(cellKey), cellKey, edits) })
}

/** Clears the corrections at `places`, then adds `corrections`. */
export function withCorrections(draft: DataDraft, places: Place[], corrections: Correction[]): DataDraft {
  return withChoices(draft, {
    corrections: replacing(draft.choices.corrections, places.map(placeKey), placeKey, corrections),
  })
}

function withoutCorrectionsTo({ choices }: DataDraft, files: string[]): Correction[] | undefined {
  const kept = choices.corrections?.filter(({ file }) => !files.some((name) => isPartOf(file, name)))
  return kept?.length ? kept : undefined
}

/**
 * Adds files, replacing any of the same name. Corrections to a replaced file are dropped, since their lines may now
 * hold something else.
 */
export function withFiles(draft: DataDraft, files: EncodedFile[]): DataDraft {
  const names = files.map(({ name }) => name)
  return withChoices(
    { ...draft, files: replacing(draft.files, names, ({ name }) => name, files) ?? [] },
    { corrections: withoutCorrectionsTo(draft, names) },
  )
}

export function withoutFile(draft: DataDraft, file: string): DataDraft {
  const parts = Object.entries(draft.choices.parts ?? {}).filter(([id]) => !isPartOf(id, file))
  return withChoices(
    { ...draft, files: draft.files.filter(({ name }) => name !== file) },
    {
      parts: parts.length > 0 ? Object.fromEntries(parts) : undefined,
      corrections: withoutCorrectionsTo(draft, [file]),
    },
  )
}

/** The codes of the problems that a timing or an edit causes when its table no longer exists. */
export const ORPHAN_CODES = ['unknown-survey', 'unknown-table']

/** Drops the timing and edits of the survey that a problem names, or else the edits to the mortality table. */
export function withoutOrphans(draft: DataDraft, { cause }: Problem): DataDraft {
  const { timing = {}, edits = [] } = draft.choices
  const quoted = /"(.*?)(…?)"[.,]/.exec(cause)
  const isNamed = (survey: string): boolean =>
    !!quoted && (quoted[2] ? survey.startsWith(quoted[1]) : survey === quoted[1])
  const orphans = edits.filter((edit) =>
    edit.table === 'survey' ? isNamed(edit.survey) : edit.table === 'mortality' && !quoted,
  )
  return Object.keys(timing)
    .filter(isNamed)
    .reduce((rest, survey) => withTiming(rest, survey, undefined), withEdits(draft, orphans, []))
}

export function sameFiles(one: DataDraft, other: DataDraft): boolean {
  return one.files.length === other.files.length && one.files.every((file, at) => file === other.files[at])
}

export function sameDraft(one: DataDraft, other: DataDraft): boolean {
  return sameFiles(one, other) && JSON.stringify(one.choices) === JSON.stringify(other.choices)
}
