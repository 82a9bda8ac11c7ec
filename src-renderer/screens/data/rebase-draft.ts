/** Reapplies unsaved changes to a newer version of the data, which another window or command saved meanwhile. */
import type { LoadChoices, RawSheet } from '@shared/stock/loading'
import { isSame } from '../settings/is-same'
import { cellKey, placeKey, withFiles, type Correction, type DataDraft } from './draft'

export interface RebasedDraft {
  draft: DataDraft
  /** The corrections whose lines are not in the newer files. */
  lost: Correction[]
}

export interface VersionSource {
  choices: LoadChoices
  sheetsOf: (file: string) => Promise<RawSheet[]>
}

/** A three-way merge: starts from `theirs`, and applies what `mine` added, changed or removed since `base`. */
function merged<Item>(
  keyOf: (item: Item) => string,
  [base = [], mine = [], theirs = []]: (Item[] | undefined)[],
): Item[] | undefined {
  const [before, own, result] = [base, mine, theirs].map(
    (items) => new Map(items.map((item) => [keyOf(item), item])),
  )
  for (const key of before.keys()) if (!own.has(key)) result.delete(key)
  for (const [key, item] of own) if (!isSame(item, before.get(key))) result.set(key, item)
  return result.size > 0 ? [...result.values()] : undefined
}

function mergedRecord<Value>(
  records: (Record<string, Value> | undefined)[],
): Record<string, Value> | undefined {
  const entries = merged(
    ([key]) => key,
    records.map((record) => Object.entries(record ?? {})),
  )
  return entries && Object.fromEntries(entries)
}

/**
 * Finds a correction's new place in a changed file, by the content of its line. Undefined if that line is gone or
 * is not unique.
 */
function moved(correction: Correction, before: RawSheet[], after: RawSheet[]): Correction | undefined {
  const [oldRows, newRows] = [before, after].map(
    (sheets) =>
      sheets.find(({ sheet }) => sheet === correction.sheet)?.rows.map((row) => row.join('\t')) ?? [],
  )
  if (isSame(oldRows, newRows)) return correction
  const row = oldRows[correction.line - 1]
  const isUnique = [oldRows, newRows].every((rows) => rows.filter((other) => other === row).length === 1)
  return isUnique ? { ...correction, line: newRows.indexOf(row) + 1 } : undefined
}

export async function rebaseDraft(
  mine: DataDraft,
  base: VersionSource,
  newest: VersionSource,
): Promise<RebasedDraft> {
  // Files added in this draft replace both versions' files of the same name, so those versions' corrections to them
  // are dropped.
  const [before, theirs] = [base, newest].map(
    ({ choices }) => withFiles({ files: [], choices }, mine.files).choices,
  )
  const own = mine.choices
  const lost: Correction[] = []

  const [oldCorrections, ownCorrections]: Correction[][] = [[], []]
  const all = [...(before.corrections ?? []), ...(own.corrections ?? [])]
  for (const file of new Set(all.map((correction) => correction.file))) {
    const isAdded = mine.files.some(({ name }) => name === file)
    const [from, to] = isAdded ? [[], []] : await Promise.all([base.sheetsOf(file), newest.sheetsOf(file)])
    const ofFile = ({ corrections = [] }: LoadChoices): Correction[] =>
      corrections.filter((correction) => correction.file === file)
    oldCorrections.push(...ofFile(before).flatMap((correction) => moved(correction, from, to) ?? []))
    for (const correction of ofFile(own)) {
      const there = moved(correction, from, to)
      if (there) ownCorrections.push(there)
      else if (!ofFile(before).some((old) => isSame(old, correction))) lost.push(correction)
    }
  }

  const versions = [before, own, theirs]
  const each = <Key extends keyof LoadChoices>(key: Key): LoadChoices[Key][] =>
    versions.map((one) => one[key])
  const single = <Key extends keyof LoadChoices>(key: Key): LoadChoices[Key] =>
    own[key] === before[key] ? theirs[key] : own[key]
  const choices: LoadChoices = {
    ...theirs,
    mortality: single('mortality'),
    plusGroup: single('plusGroup'),
    asWritten: single('asWritten'),
    parts: mergedRecord(each('parts')),
    timing: mergedRecord(each('timing')),
    edits: merged(cellKey, each('edits')),
    leaveOut: merged(String, each('leaveOut')),
    keep: merged(String, each('keep')),
    corrections: merged(placeKey, [oldCorrections, ownCorrections, theirs.corrections]),
  }
  return { draft: { files: mine.files, choices }, lost }
}
