import type { EncodedFile } from '@shared/api'
import { counted, listed } from '@shared/numbers'
import { underKnownNames } from '@shared/stock/replacing'
import { useToasts } from '../../../stores/toasts'
import { tableKey, withEdits, withFiles } from '../draft'
import type { DataEditor } from '../data-editor'

/** Adds files to the draft. One that replaces another is read as it is, without the changes made to the old one. */
export function addFiles({ draft, parts, tables, change }: DataEditor, given: EncodedFile[]): void {
  const known = [...new Set(parts.value.map(({ file }) => file))]
  const files = underKnownNames(given, known)
  const replaced = files.map(({ name }) => name).filter((name) => known.includes(name))
  const keys = tables.value.filter(({ table }) => replaced.includes(table.source.file)).map(({ key }) => key)
  const edits = draft.value.choices.edits?.filter((edit) => keys.includes(tableKey(edit))) ?? []
  const corrections = draft.value.choices.corrections?.filter(({ file }) => replaced.includes(file)) ?? []
  change(withEdits(withFiles(draft.value, files), edits, []))
  if (replaced.length === 0) return

  const cleared = [
    ...(corrections.length > 0 ? [counted(corrections.length, 'correction')] : []),
    ...(edits.length > 0 ? [counted(edits.length, 'edited value')] : []),
  ]
  const what = replaced.length === 1 ? replaced[0] : counted(replaced.length, 'file')
  function keepEdits(): Promise<void> {
    change(withEdits(draft.value, edits, edits))
    return Promise.resolve()
  }
  useToasts().show(
    `Replaced ${what}${cleared.length > 0 ? `, and cleared your ${listed(cleared)}` : ''}.`,
    edits.length > 0 ? { label: 'Keep my values', run: keepEdits } : undefined,
  )
}
