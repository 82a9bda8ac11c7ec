import type { EncodedFile } from '@shared/api'
import { counted, listed } from '@shared/numbers'
import type { Part } from '@shared/stock/loading'
import { until } from '@vueuse/core'
import { nextTick } from 'vue'
import { takeDroppedFiles } from '../../../shell/drop-target'
import { useToasts } from '../../../stores/toasts'
import type { DataEditor } from '../data-editor'
import { addFiles } from './add-files'
import { partTitle, ROLE_LABELS } from './labels'

const MAX_NAMED = 3

/** The list of files is out of sight below the grids, so this says what became of them. */
function describeAdded(used: Part[], aside: Part[]): string {
  const names = used.map((part) => `${partTitle(part)} (${ROLE_LABELS[part.role]})`)
  const what = names.length > MAX_NAMED ? counted(names.length, 'table') : listed(names)
  if (used.length > 0) return `Added ${what}${aside.length > 0 ? `, and set ${aside.length} aside` : ''}.`
  return aside.length === 1
    ? `${partTitle(aside[0])} was set aside. ${aside[0].reason} To use it, give it a role under Files.`
    : `All ${aside.length} were set aside. To use one, give it a role under Files.`
}

/** Adds the files that are dropped on a stock's Data tab to its draft, and shows the first. */
export function useDroppedFiles(editor: DataEditor): void {
  const { draft, parts, reading, panes } = editor
  const toasts = useToasts()

  async function take(files: EncodedFile[]): Promise<void> {
    const known = new Set(parts.value.map(({ file }) => file))
    addFiles(editor, files)
    await nextTick()
    await until(reading).toBe(false)
    await nextTick()
    const isAdded = ({ file }: Part): boolean =>
      !known.has(file) && draft.value.files.some(({ name }) => name === file)
    const added = parts.value.filter(isAdded)
    if (added.length === 0) return
    const used = added.filter(({ role }) => role !== 'ignore')
    toasts.show(
      describeAdded(
        used,
        added.filter(({ role }) => role === 'ignore'),
      ),
    )
    panes.showPart(used.at(0) ?? added[0])
  }

  takeDroppedFiles({ invitation: 'Drop to add these files to this stock', take })
}
