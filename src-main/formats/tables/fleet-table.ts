/** A table whose rows are split by fleet, area or season. */
import { listedBriefly } from '@shared/numbers'
import type { AgeTable } from '@shared/stock/stock'
import { sumFleets, type Fleet } from '../fleets/sum'
import { findTotal } from '../fleets/totals'
import { quoted } from '../read-log'
import { placeIn, textAt, type Sheet } from '../sheet'
import type { PartContents, ReadContext } from '../source'
import type { TableBlock } from './blocks'
import { columnsOf, type Entry } from './entries'
import { headingsOf } from './header'
import { headingWords, isTotalLabel } from './headings'

const SPLITTING =
  /^((sub ?)?(area|division)|region|gear|metier|country|nation|season|quarter|omrade|redskap)$/
const MAX_FLEETS = 1000

/** The entries by fleet. Undefined if the table is not split, or if its role is not one that fleets have. */
export function splitByFleet(
  sheet: Sheet,
  block: TableBlock,
  entries: Entry[],
  { role }: ReadContext,
): Map<string, Entry[]> | undefined {
  if (block.shape === 'yearly' || (block.shape === 'long' && !columnsOf(sheet, block).year)) return undefined
  if (role !== 'catch' && role !== 'catch-weights' && role !== 'f-before-spawning') return undefined
  const { survey } = columnsOf(sheet, block)
  const columns = headingsOf(sheet, block)
    .filter(({ text, column }) => column === survey || SPLITTING.test(headingWords(text)))
    .map(({ column }) => column)
  if (columns.length === 0) return undefined
  // A column that only describes the rows, as when the area changes over the years, splits nothing.
  if (new Set(entries.map(({ year, age }) => `${year} ${age}`)).size === entries.length && !survey)
    return undefined
  const groups = Map.groupBy(entries, ({ value }) =>
    columns.map((column) => textAt(sheet, value.line, column)).join(' '),
  )
  return groups.size > 1 && groups.size <= MAX_FLEETS ? groups : undefined
}

/** Uses the fleet that is the others' total. Otherwise sums them if the user says so, and asks if not. */
export function readFleets(
  sheet: Sheet,
  block: TableBlock,
  tables: Map<string, AgeTable>,
  context: ReadContext,
): PartContents {
  const { id, role, choices, log } = context
  if (role !== 'catch') return { byFleet: tables }
  const fleets = [...tables].map(([name, table]): Fleet => ({ name: quoted(name), table }))
  const place = placeIn(sheet, { line: block.line, column: columnsOf(sheet, block).survey })
  const found = findTotal([...tables.values()])
  const isTotal =
    found?.fleets.length === fleets.length - 1 &&
    (fleets.length <= 10 || isTotalLabel([...tables.keys()][found.total]))
  if (found && isTotal) {
    const { name, table } = fleets[found.total]
    log.inform(
      'fleet-total-used',
      `In ${id}, ${name} is the total of the other fleets, and is used as the catch.`,
      place,
    )
    return { catch: table, byFleet: new Map([[[...tables.keys()][found.total], table]]) }
  }
  const total = [...tables.keys()].find((name) => /\b(totals?|all|sum)\b/i.test(name))
  if (choices.fleets === 'sum') {
    if (total !== undefined)
      log.warn(
        'catch-counted-twice',
        `${quoted(total)} is summed with the other fleets. If it is their total, remove its rows or theirs.`,
        place,
      )
    return { catch: sumFleets(fleets, log), byFleet: tables }
  }
  log.ask(
    {
      code: 'split-table',
      place,
      cause: `The catch is split into ${listedBriefly(fleets.map(({ name }) => name))}.`,
      remedy:
        'If these are fleets, areas or seasons, sum them. If they are surveys, the roles may be swapped.',
    },
    {
      part: id,
      key: 'fleets',
      answers: [{ label: 'Sum them, as fleets or areas', value: 'sum' }],
      flag: '--fleets [FILE=]sum',
    },
  )
  return {}
}
