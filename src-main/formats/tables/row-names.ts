import { isNumeral } from '../text/numerals'
import { headingKind, isAgeLabel, isCalendarYear } from './headings'

const LINES_SEARCHED = 30
const LINES_COMPARED = 50

/**
 * R writes no heading over its row names, and spaces cannot show an empty corner. Such a header is one field
 * short, and is given an empty first field so that each heading stands over its values.
 */
export function alignHeader(rows: string[][]): void {
  const filled = rows.slice(0, LINES_SEARCHED + LINES_COMPARED).filter((row) => row.some(Boolean))
  // A header written as a comment, "# year age catch", is one field too long.
  const remarked = filled.find(
    (row, at) => row[0] === '#' && row.length === (filled.at(at + 1)?.length ?? 0) + 1,
  )
  if (remarked?.slice(1, 3).some((text) => headingKind(text))) remarked.shift()
  const header = filled.slice(0, LINES_SEARCHED).find((row, at) => {
    // Most of the labels in FLR's data frames are words.
    const share = row.includes('data') ? 0.1 : 0.5
    const below = filled.slice(at + 1).filter((next) => next.filter(isNumeral).length >= share * next.length)
    if (below.length === 0 || below[0] !== filled[at + 1]) return false
    if (!below.every((next) => next.length === row.length + 1 && next[row.length] !== '')) return false
    const names = below.map(([name]) => name)
    if (row.every(isAgeLabel)) return names.every(isCalendarYear)
    if (row.every(isCalendarYear)) return names.every(isAgeLabel)
    const yearAt = row.findIndex((text) => headingKind(text) === 'year')
    return (
      yearAt >= 0 && below.every((next) => isCalendarYear(next[yearAt + 1]) && !isCalendarYear(next[yearAt]))
    )
  })
  header?.unshift('')
}
