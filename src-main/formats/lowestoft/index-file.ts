import { sourceOf, type Sheet } from '../sheet'
import { RANK, refuseRole, type Source } from '../source'
import { contentLines, lineText, integersOn } from './lines'

export function indexSource(sheet: Sheet): Source {
  const lines = contentLines(sheet.rows)
  const start = lines.slice(0, 2).findLastIndex((line) => integersOn(line, 1) !== null)
  const listed = lines.slice(start + 1).map(({ line, fields }) => {
    const text = lineText(sheet, line)
    // A name may hold spaces, and a remark may follow it.
    const name = /^"?(.{1,200}?\.[a-z]\w{0,3})(["\s]|$)/i.exec(text)?.[1] ?? (fields.length === 1 ? text : '')
    return /^\**$/.test(name) ? null : { name: name.replaceAll('\\', '/'), line }
  })
  return {
    part: { id: sheet.file, file: sheet.file, format: 'lowestoft-index' },
    place: sourceOf(sheet),
    proposal: {
      role: 'stock',
      reason: "It is a Lowestoft index, which lists the stock's files.",
      rank: RANK.plain,
    },
    listed,
    read: (context) =>
      context.role === 'stock'
        ? {}
        : refuseRole(context, sourceOf(sheet), 'a Lowestoft index of other files'),
  }
}
