/** The long table that FLR's `as.data.frame` makes: several tables under one header, with their values in `data`. */
import { isFlrSlot, flrClassOf, roleOfSlot, type SlotRole } from '../roles/flr-slots'
import { biologyIn, proposeBiology } from '../roles/biology-hints'
import { hintInName, proposeFrom } from '../roles/hints'
import { quoted } from '../read-log'
import { textAt, type Sheet } from '../sheet'
import { RANK, setAside } from '../source'
import type { TableBlock } from '../tables/blocks'
import { columnsOf, type Columns } from '../tables/entries'
import { headingsOf } from '../tables/header'
import { parseYear } from '../tables/headings'
import { foldedName } from '../tables/surveys'
import { isMissing } from '../text/numerals'

const DIMENSIONS = ['unit', 'season', 'area', 'iter'] as const
export type Dimension = (typeof DIMENSIONS)[number]

/** The rows of one FLQuant. */
export interface Quant {
  /** Its slot, or its name in a list of FLQuants. */
  name: string
  /** The stock or index that it is a slot of, if the table names that. */
  owner: string
  lines: number[]
  /** FLR gives the age "all" to a total. */
  hasAges: boolean
  hasValues: boolean
  /** The first line on which its name is spelt another way. */
  respeltOn?: number
  /** Undefined if nothing in the table says what it holds. */
  role?: SlotRole
}

export interface Frame {
  sheet: Sheet
  block: TableBlock
  columns: Columns
  data: number
  /** Whether the quants are slots of FLR's classes, whose names are fixed. */
  areSlots: boolean
  dimensions: [Dimension, column: number][]
  /** Those that have any value. */
  quants: Quant[]
}

/** The role of a member of a list of FLQuants, which its maker named as they liked. */
function roleOfName({ name, hasAges }: Quant): SlotRole {
  if (isFlrSlot(name) && (name !== 'catch' || !hasAges) && name !== 'landings')
    return roleOfSlot(name, name === 'index' ? 'FLIndex' : 'FLStock')
  const origin = `The name ${quoted(name)}`
  const named = proposeFrom(hintInName(name), origin)
  const biology = hasAges ? (proposeBiology([{ hint: biologyIn(name), origin }]) ?? null) : null
  if (biology || (!hasAges && named?.role !== 'survey')) return { proposal: setAside(''), biology }
  return { proposal: named ?? { role: 'survey', reason: '', rank: RANK.guessed }, biology }
}

function assignRoles(quants: Quant[], hasSlots: boolean): void {
  if (hasSlots) {
    for (const own of Map.groupBy(quants, ({ owner }) => owner).values()) {
      const flrClass = flrClassOf(own.map(({ name }) => name))
      for (const quant of own) quant.role = roleOfSlot(quant.name, flrClass)
    }
    return
  }
  // A list in which no name is that of a stock's table is a list of surveys or of fleets, whatever they are called.
  const isOfStock = quants.some(
    ({ name }) => isFlrSlot(name) || /^catch(es)?( ?(at age|n|numbers?))?$/i.test(name.replace(/[._]/g, ' ')),
  )
  if (isOfStock) for (const quant of quants) quant.role = roleOfName(quant)
}

/** Merges quants whose names differ only as typing slips do, unless they both give some cell. */
function joinSpellings(quants: Quant[], cellOn: (line: number) => string): Quant[] {
  const alike = Map.groupBy(quants, ({ owner, name }) => `${foldedName(owner)}\n${foldedName(name)}`)
  return [...alike.values()].flatMap((own) => {
    if (own.length === 1) return own
    const lines = own.flatMap((quant) => quant.lines).sort((a, b) => a - b)
    if (new Set(lines.map(cellOn)).size < lines.length) return own
    const [usual, other] = own.toSorted((a, b) => b.lines.length - a.lines.length)
    return { ...usual, lines, hasValues: own.some(({ hasValues }) => hasValues), respeltOn: other.lines[0] }
  })
}

/** Null if the table is not FLR's, or is one plain table that needs no splitting. */
export function findFrame(sheet: Sheet, block: TableBlock): Frame | null {
  if (block.shape !== 'long' && block.shape !== 'yearly') return null
  const headings = headingsOf(sheet, block)
  const headed = (name: string): number =>
    headings.find(({ text }) => text.toLowerCase() === name)?.column ?? 0
  const [data, slot, qname, cname] = ['data', 'slot', 'qname', 'cname'].map(headed)
  const dimensions = DIMENSIONS.flatMap((name): Frame['dimensions'] =>
    headed(name) ? [[name, headed(name)]] : [],
  )
  const own = columnsOf(sheet, block)
  const columns = { ...own, age: own.age ?? (headed('quant') || undefined) }
  const isFlr =
    slot > 0 || (own.survey ? [qname, cname].includes(own.survey) : dimensions.length === DIMENSIONS.length)
  if (!data || !columns.year || !isFlr) return null

  const hasSlots = slot > 0 || (qname > 0 && cname > 0)
  const [nameColumn, ownerColumn] = hasSlots
    ? [slot || qname, cname || (slot && (qname || (own.survey ?? 0)))]
    : [qname || cname, 0]
  const all = new Map<string, Quant>()
  for (let line = block.line + 1; line <= block.bottom; line++) {
    if (parseYear(textAt(sheet, line, columns.year)) === null) continue
    const [name, owner] = [textAt(sheet, line, nameColumn), textAt(sheet, line, ownerColumn)]
    const key = `${owner}\n${name}`
    const quant = all.get(key) ?? { name, owner, lines: [], hasAges: false, hasValues: false }
    if (quant.lines.push(line) === 1) all.set(key, quant)
    quant.hasAges ||= columns.age !== undefined && !/^(all|-1)$/i.test(textAt(sheet, line, columns.age))
    quant.hasValues ||= !isMissing(textAt(sheet, line, data))
  }
  const labels = [columns.year, columns.age ?? 0, ...dimensions.map(([, column]) => column)]
  const quants = joinSpellings([...all.values()], (line) =>
    labels.map((column) => textAt(sheet, line, column)).join(),
  )
  const areSlots = slot > 0 || (hasSlots && quants.every(({ name }) => isFlrSlot(name)))
  assignRoles(quants, areSlots)
  const filled = quants.filter(({ hasValues }) => hasValues)
  return filled.length > 0 ? { sheet, block, columns, data, areSlots, dimensions, quants: filled } : null
}
