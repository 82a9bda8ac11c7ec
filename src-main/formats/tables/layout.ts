import type { Layout } from '@shared/stock/loading'
import { placeIn, textAt, type Sheet } from '../sheet'
import type { ReadContext } from '../source'
import type { TableBlock } from './blocks'
import { headingsOf } from './header'
import { isCalendarYear } from './headings'

/** The layout that the user chose, if the labels allow it, or else the one detected. Undefined if it is ambiguous. */
export function layoutOf(sheet: Sheet, block: TableBlock, chosen?: Layout): Layout | undefined {
  const isGrid = (shape = ''): boolean => ['years-down', 'years-across', 'grid'].includes(shape)
  const areYearsAcross = headingsOf(sheet, block).some(({ text }) => isCalendarYear(text))
  const areYearsDown = [1, 2].some((down) =>
    isCalendarYear(textAt(sheet, block.line + down, block.labelColumn)),
  )
  if (isGrid(chosen) && isGrid(block.shape) && areYearsAcross === areYearsDown) return chosen
  return block.shape === 'yearly' ? 'long' : block.shape === 'grid' ? undefined : block.shape
}

/** Returns the block with a definite layout. If that is ambiguous, asks the user and returns null. */
export function withLayout(
  sheet: Sheet,
  block: TableBlock,
  { id, choices, log }: ReadContext,
): TableBlock | null {
  const layout = layoutOf(sheet, block, choices.layout)
  const place = placeIn(sheet, { line: block.line })
  if (layout) {
    if (layout !== (choices.layout ?? layout)) {
      log.warn(
        'layout-impossible',
        `The labels of ${id} do not allow the layout that you chose, so it is read as they show.`,
        place,
      )
    }
    return block.shape === 'yearly' ? block : { ...block, shape: layout }
  }
  const answers: { label: string; value: Layout }[] = [
    { label: 'A row is a year', value: 'years-down' },
    { label: 'A column is a year', value: 'years-across' },
  ]
  const cause = 'The layout is ambiguous: the years could be the rows or the columns.'
  log.ask(
    { code: 'ambiguous-layout', place, cause, remedy: 'Say which.' },
    { part: id, key: 'layout', answers, flag: '--layout [FILE=]years-down|years-across' },
  )
  return null
}
