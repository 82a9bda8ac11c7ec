/** Finds the stocks, surveys, configurations and tables among an R file's objects. */
import { LIMITS } from '@shared/stock/limits'
import type { Role, SourceFile } from '@shared/stock/loading'
import { InputError, type Problem } from '@shared/stock/messages'
import { stemOf } from '../file-names'
import { hintInName } from '../roles/hints'
import type { Sheet } from '../sheet'
import { decompress, type RAllowance } from './decompress'
import { fleetRows, mayBeByFleet } from './fleet-arrays'
import { flIndex, flStock, isFlIndex, isFlStock, isQuant, quantTable } from './flr'
import type { Found, Holding, RSurvey } from './found'
import { SheetMaker } from './grids'
import { isSamData, samData } from './sam-data'
import { isSamConfiguration, isSamFit, samConfiguration, samFit } from './sam-fit'
import { isShapedAs, isTimedMatrix, tableRows, timedMatrix } from './tables'
import { unserialize } from './unserialize'
import { attribute, classesOf, itemsOf, namesOf, stringsOf, type RValue } from './values'

/** How many lists deep data are looked for. */
const MAX_LIST_DEPTH = 3
/** Other classes of list are models and their results. */
const PLAIN_LISTS = ['list', 'FLStocks', 'FLIndices', 'FLQuants', 'FLlst', 'samset', 'AsIs']
const MAX_LISTED = 200
export const CONTENTS_SHEET = 'All objects'

interface Member {
  value: RValue
  path: string
  /** Empty if it has only a position. */
  name: string
  depth: number
}

/** An object that is named as a stock's table, but cannot be read as one. */
export interface Unread {
  path: string
  role: Role
  fault: Problem
}

export interface OpenR {
  found: Found[]
  unread: Unread[]
  /** Each object at the top of the file, with its class. */
  objects: { path: string; className: string; why?: string }[]
  sheets: Sheet[]
}

function membersIn({ value, path, depth }: Member): Member[] {
  const names = namesOf(value)
  return itemsOf(value).map((item, at) => {
    const name = names.at(at) ?? ''
    const step = /^[\p{L}.][\p{L}\d._]*$/u.test(name) ? `$${name}` : name ? `[["${name}"]]` : `[[${at + 1}]]`
    return { value: item, path: path + step, name, depth: depth + 1 }
  })
}

const isSurvey = (value: RValue): boolean => isFlIndex(value) || isTimedMatrix(value)

class Finder {
  readonly found: Found[] = []
  /** Why an object that looked like data is not read, by its path. */
  readonly reasons = new Map<string, string>()
  readonly unread: Unread[] = []
  private readonly tables: Member[] = []

  constructor(private readonly maker: SheetMaker) {}

  /** Stocks come first, so that no number of loose tables can crowd them out. */
  search(members: Member[]): void {
    for (let level = members; level.length > 0;) level = level.flatMap((member) => this.visit(member))
    let cells = 0
    for (const member of this.tables) {
      if (this.found.length < LIMITS.tablesInFile && cells < LIMITS.rValues / 4)
        cells += this.addTable(member, members.length === 1 && member.depth === 0)
      else this.reasons.set(member.path, 'The file has too many tables before it.')
    }
  }

  private add({ path, name, depth }: Member, noun: string, make: () => Holding): void {
    if (this.found.length >= LIMITS.tablesInFile) return
    const before = this.maker.sheets.length
    this.found.push({ ...make(), path, name, depth, noun, sheets: this.maker.sheets.slice(before) })
  }

  private surveysIn({ value, path, name }: Member): RSurvey[] {
    const own = name || stringsOf(attribute(value, 'name')).at(0) || path
    return isFlIndex(value)
      ? flIndex(value, path, own, this.maker)
      : [timedMatrix(value, path, own, this.maker)]
  }

  /** Returns the members to look at next. */
  private visit(member: Member): Member[] {
    const { value, path, depth } = member
    const { maker } = this
    const items = itemsOf(value)
    if (isFlStock(value))
      this.add(member, 'an FLStock', () => ({ kind: 'stock', stock: flStock(value, path, maker) }))
    else if (isSamFit(value))
      this.add(member, 'a SAM fit', () => ({ kind: 'fit', stock: samFit(value, path, maker) }))
    else if (isSamData(value))
      this.add(member, 'SAM’s list of data', () => ({ kind: 'stock', stock: samData(value, path, maker) }))
    else if (isSamConfiguration(value))
      this.add(member, 'a SAM configuration', () => ({
        kind: 'configuration',
        sheet: samConfiguration(value, path, maker),
      }))
    else if (isSurvey(value))
      this.add(member, isFlIndex(value) ? 'an FLIndex' : 'a survey with its timing', () => ({
        kind: 'survey',
        surveys: this.surveysIn(member),
      }))
    else if (items.length > 0 && items.every(isSurvey))
      this.add(
        member,
        isFlIndex(items[0]) ? 'a list of FLR indices' : 'a list of surveys with their timings',
        () => ({
          kind: 'surveys',
          surveys: membersIn(member).flatMap((one) => this.surveysIn(one)),
        }),
      )
    else if (items.length > 0 && classesOf(value).every((name) => PLAIN_LISTS.includes(name)))
      return depth < MAX_LIST_DEPTH ? membersIn(member) : []
    else this.tables.push(member)
    return []
  }

  private noteUnread({ value, path, name, depth }: Member, own?: Problem): void {
    const role = hintInName(name)?.role
    if (
      depth > 1 ||
      (role !== 'catch' && role !== 'survey' && role !== 'mortality') ||
      !isShapedAs(value, role)
    )
      return
    const fault = own ?? {
      code: 'no-table',
      place: this.maker.placeOf(path),
      cause: 'It is not a table with years and ages as its labels.',
      remedy:
        'Save it as a data frame with the columns year and age, or as a matrix with those as its dimnames.',
    }
    this.unread.push({ path, role, fault })
    this.reasons.set(path, `${fault.cause} ${fault.remedy ?? ''}`)
  }

  /** Returns its count of cells. */
  private addTable(member: Member, isAlone: boolean): number {
    const { value, path, name } = member
    const rows = isQuant(value)
      ? undefined
      : ((isAlone || mayBeByFleet(name) ? fleetRows(value) : undefined) ?? tableRows(value, name))
    const table = isQuant(value) ? quantTable(value, path, this.maker) : undefined
    if (table?.fault) this.reasons.set(path, `${table.fault.cause} ${table.fault.remedy ?? ''}`)
    const sheet = rows ? this.maker.add(path, rows) : table?.sheet
    if (!sheet) {
      this.noteUnread(member, table?.fault)
      return 0
    }
    const noun = table ? 'an FLQuant' : value.type === 'list' ? 'a data frame' : 'a table'
    this.found.push({ kind: 'table', sheet, path, name, depth: member.depth, noun, sheets: [sheet] })
    return sheet.rows.length * sheet.rows[0].length
  }
}

function classNameOf(value: RValue): string {
  const plain = value.attributes.has('dim') ? 'matrix' : value.type === 'other' ? 'code' : value.type
  return classesOf(value).at(0) ?? plain
}

async function open({ name: file, bytes }: SourceFile, allowance?: RAllowance): Promise<OpenR> {
  const { isWorkspace, value } = unserialize(await decompress(bytes, allowance))
  const names = isWorkspace ? namesOf(value) : [stemOf(file)]
  const members = (isWorkspace ? itemsOf(value) : [value]).map((item, at) => {
    const name = names.at(at) ?? ''
    return { value: item, path: name, name, depth: 0 }
  })
  const maker = new SheetMaker(file)
  const finder = new Finder(maker)
  finder.search(members.filter(({ name }) => name !== ''))
  const { found, unread, reasons } = finder
  const objects = members
    .slice(0, MAX_LISTED)
    .map(({ path, value: own }) => ({ path, className: classNameOf(own), why: reasons.get(path) }))
  const isIn = (path: string, top: string): boolean =>
    path.startsWith(top) && /^($|[$[])/.test(path.slice(top.length))
  const rows = objects.map(({ path, className, why }) => [
    path,
    className,
    why ?? (found.some((one) => isIn(one.path, path)) ? 'data' : 'no data'),
  ])
  maker.add(CONTENTS_SHEET, [['Object', 'Class', 'Holds'], ...rows])
  return { found, unread, objects, sheets: maker.sheets }
}

/** Throws an InputError if the file cannot be read. */
export async function openR(file: SourceFile, allowance?: RAllowance): Promise<OpenR> {
  try {
    return await open(file, allowance)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.problems.map((problem) => ({ ...problem, place: { file: file.name } })))
  }
}
