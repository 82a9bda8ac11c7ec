/** Gives a stock its weights, maturity and shares before spawning. Nothing here refuses it. */
import { BIOLOGY_NOUNS, BIOLOGY_ROLES, TABLE_OF_ROLE, type BiologyRole } from '@shared/stock/biology'
import type { Problem } from '@shared/stock/messages'
import { placeOf, type AgeTable, type Place, type Stock } from '@shared/stock/stock'
import { spanOf } from '@shared/stock/summary'
import { averageFleets } from '../fleets/sum-parts'
import { ReadLog } from '../read-log'
import { flagFor } from '../roles/assignment'
import { sequence } from '../sheet'
import { isWithinLimit } from '../size-limits'
import { isStateSpaceRole, RANK, type BiologyReading, type ReadPart, type RepeatedTable } from '../source'
import { repeatOver } from './repeat'

interface Candidate {
  from: ReadPart
  reading: BiologyReading
}

/** A table that has a part to itself outranks one that lies among others, such as in an ASAP3 file. */
function rankOf({ from, reading }: Candidate): number {
  if (reading.isGuess) return RANK.guessed
  if (from.part.role === reading.role) return from.isChosen ? Infinity : from.rank
  return from.isChosen && from.part.role === 'biology' ? Number.MAX_VALUE : RANK.among
}

const nameOf = ({ from, reading }: Candidate): string =>
  reading.column === undefined ? from.part.id : `column "${reading.column}" of ${from.part.id}`

const sourceOf = ({ from: { part } }: Candidate): AgeTable['source'] =>
  part.sheet === undefined ? { file: part.file } : { file: part.file, sheet: part.sheet }

function tableOf(candidate: Candidate, catches: AgeTable): AgeTable | Problem[] {
  const { values, problems } = candidate.reading
  const source = sourceOf(candidate)
  if (problems.length > 0) return problems
  if (candidate.reading.byFleet) {
    const cause = 'The table is split by fleet, and the catch is not split into the same fleets.'
    return [{ code: 'split-table', place: source, cause, remedy: 'Give one table for the whole catch.' }]
  }
  const forAllYears = (value: number): RepeatedTable => {
    const { first, last } = spanOf(catches.cells.map(({ year }) => year))
    const cells = sequence(first, last).map((year) => ({ year, age: 0, value }))
    return { over: 'ages', table: { source, axis: 'age', plusAge: null, cells } }
  }
  const given = typeof values === 'number' ? forAllYears(values) : values
  const table = given && repeatOver(given, catches)
  if (!table?.cells.some(({ value }) => value !== null))
    return [{ code: 'no-values', place: source, cause: 'The table has no values.', remedy: 'Fill it in.' }]
  const log = new ReadLog()
  isWithinLimit('years', spanOf(table.cells.map(({ year }) => year)), source, log)
  return log.problemCount === 0 ? table : log.problems
}

function areAlike(tables: (AgeTable | Problem[])[]): boolean {
  const texts = tables.map((table, at) =>
    Array.isArray(table) ? at : table.cells.map(({ year, age, value }) => `${year} ${age} ${value}`).join(),
  )
  return new Set(texts).size === 1
}

function doubled(role: BiologyRole, rivals: Candidate[]): Problem {
  return {
    code: 'ambiguous-role',
    place: sourceOf(rivals[0]),
    cause: `${rivals.length} different tables could be ${BIOLOGY_NOUNS[role]}: ${rivals.slice(0, 30).map(nameOf).join(', ')}.`,
    remedy: 'Give that role to one, or set the others aside.',
    flag: flagFor(role),
  }
}

function noteUnreadable(stock: Stock, role: BiologyRole, [first, ...rest]: Problem[], log: ReadLog): void {
  const { place, flag } = first
  const more = rest.length > 0 ? ' The table has other faults too.' : ''
  const cause = `The table of ${BIOLOGY_NOUNS[role]} cannot be read. ${first.cause}${more}`
  const remedy = first.remedy ?? 'Correct the table, or set it aside.'
  stock.unreadable = [...(stock.unreadable ?? []), { table: TABLE_OF_ROLE[role], cause, remedy, place }]
  log.warn('table-unreadable', `${cause} ${remedy} Only the state-space model uses it.`, place, flag)
}

function warnOfValues(role: BiologyRole, table: AgeTable, log: ReadLog): void {
  if (role === 'stock-weights' || role === 'catch-weights') return
  const high = table.cells.find(({ value }) => (value ?? 0) > 1)
  if (!high) return
  const message = `The table of ${BIOLOGY_NOUNS[role]} has ${high.value ?? ''} in ${high.year} at age ${high.age}. The state-space model needs shares from 0 to 1, and not percentages.`
  log.warn('share-above-one', message, placeOf(table, high))
}

/** Call it once the edits are applied, since they may put a value right. */
export function warnOfBiology({ biology = {} }: Stock, log: ReadLog): void {
  for (const role of BIOLOGY_ROLES) {
    const table = biology[TABLE_OF_ROLE[role]]
    if (table) warnOfValues(role, table, log)
  }
}

function noteChoice(role: BiologyRole, used: Candidate, others: Candidate[], log: ReadLog): void {
  const noun = BIOLOGY_NOUNS[role]
  const place: Place = sourceOf(used)
  log.notices.push(...used.reading.notices)
  if (rankOf(used) === RANK.guessed) {
    const message = `For ${noun}, ${nameOf(used)} is used, which is a guess: nothing says whether its weights are of the stock or of the catch.`
    log.warn('role-guessed', message, place)
  }
  if (others.length > 0 && !used.from.isChosen) {
    const message = `For ${noun}, ${nameOf(used)} is used, and not ${others.slice(0, 30).map(nameOf).join(', ')}.`
    log.inform('rival-set-aside', message, place)
  }
}

export function addBiology(stock: Stock, parts: ReadPart[], log: ReadLog): void {
  const all = parts.flatMap((from) => from.contents.biology?.map((reading) => ({ from, reading })) ?? [])
  const inUse = new Set<ReadPart>()
  for (const role of BIOLOGY_ROLES) {
    const rivals = all.filter(({ reading }) => reading.role === role)
    if (rivals.length === 0) continue
    const top = Math.max(...rivals.map(rankOf))
    const best = rivals.filter((rival) => rankOf(rival) === top)
    const mean = averageFleets(best, parts, stock.catch, log)
    if (mean) {
      stock.biology = { ...stock.biology, [TABLE_OF_ROLE[role]]: mean }
      for (const { from, reading } of best) {
        inUse.add(from)
        log.notices.push(...reading.notices)
      }
      continue
    }
    const tables = best.map((candidate) => tableOf(candidate, stock.catch))
    const isSettled = areAlike(tables)
    const table = isSettled ? tables[0] : [doubled(role, best)]
    for (const { from } of isSettled ? [best[0]] : best) inUse.add(from)
    if (Array.isArray(table)) {
      noteUnreadable(stock, role, table, log)
      continue
    }
    stock.biology = { ...stock.biology, [TABLE_OF_ROLE[role]]: table }
    const others = rivals.filter((rival) => rival !== best[0])
    noteChoice(role, best[0], others, log)
  }
  for (const { from } of all) {
    if (inUse.has(from) || from.isChosen || !isStateSpaceRole(from.part.role)) continue
    from.part = {
      ...from.part,
      role: 'ignore',
      reason: 'Another table is used in its place.',
      summary: undefined,
      isRival: true,
    }
  }
}
