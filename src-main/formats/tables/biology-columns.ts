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
  /** Whether it is headed only as weights, and not as the stock's. */
  isGuess?: boolean
}

export function biologyColumns(sheet: Sheet, block: TableBlock): BiologyColumn[] {
  if (block.shape !== 'long' && block.shape !== 'yearly') return []
  // In a table that is named for weights, "stock" and "catch" are enough.
  const isOfWeights = biologyIn(sheet.sheet ?? stemOf(sheet.file)) === 'weights'
  const headings = headingsOf(sheet, block)
  const named = headings.flatMap((heading) => {
    const words = headingWords(heading.text)
    const role = biologyIn(isOfWeights && /^(stock|catch)$/.test(words) ? `${words} weight` : heading.text)
    const isPossible = block.shape === 'long' || isSpawningShare(role)
    return isBiologyRole(role) && isPossible && !headingKind(heading.text) ? [{ role, heading }] : []
  })
  const roles = named.map(({ role }) => role)
  // Plain weights beside maturity are most likely those that give SSB.
  const plain =
    roles.includes('maturity') && !roles.includes('stock-weights')
      ? headings.filter(({ text }) => biologyIn(text) === 'weights')
      : []
  return [...named, ...plain.map((heading) => ({ role: 'stock-weights' as const, heading, isGuess: true }))]
}
