/** A long table may hold several tables of biology, a column each, alone or beside the catch or mortality. */
import { isBiologyRole, isSpawningShare, type BiologyRole } from '@shared/stock/biology'
import { biologyIn } from '../roles/biology-hints'
import type { Field, Sheet } from '../sheet'
import { stemOf } from '../file-names'
import type { TableBlock } from './blocks'
import { headingsOf } from './header'
import { headingKind, headingWords } from './headings'

export interface BiologyColumn {
  role: BiologyRole
  heading: Field
}

export function biologyColumns(sheet: Sheet, block: TableBlock): BiologyColumn[] {
  if (block.shape !== 'long' && block.shape !== 'yearly') return []
  // In a table that is named for weights, "stock" and "catch" are enough.
  const isOfWeights = biologyIn(sheet.sheet ?? stemOf(sheet.file)) === 'weights'
  return headingsOf(sheet, block).flatMap((heading) => {
    const words = headingWords(heading.text)
    const role = biologyIn(isOfWeights && /^(stock|catch)$/.test(words) ? `${words} weight` : heading.text)
    const isPossible = block.shape === 'long' || isSpawningShare(role)
    return isBiologyRole(role) && isPossible && !headingKind(heading.text) ? [{ role, heading }] : []
  })
}
