import type { EncodedFile } from '@shared/api'
import { counted } from '@shared/numbers'
import { useToasts } from '../../../stores/toasts'
import { withFiles } from '../draft'
import type { Workbench } from '../workbench'

/** Adds files to the draft, and says so if that replaces any. */
export function addFiles({ draft, parts, change }: Workbench, files: EncodedFile[]): void {
  const replaced = files.filter(({ name }) => parts.value.some(({ file }) => file === name))
  const corrections = (): number => draft.value.choices.corrections?.length ?? 0
  const before = corrections()
  change(withFiles(draft.value, files))
  if (replaced.length === 0) return
  const what = replaced.length === 1 ? replaced[0].name : counted(replaced.length, 'file')
  const lost = before - corrections()
  useToasts().show(`Replaced ${what}${lost > 0 ? ` and cleared ${counted(lost, 'correction')}` : ''}.`)
}
