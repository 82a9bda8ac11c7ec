/** What a folder's path says about the files in it. */
import { isMarkedOld, isResultsFolder } from '@shared/stock/folder-files'
import { folderOf } from '../file-names'
import { plainWords } from '../tables/headings'
import { standardness } from './name-families'

/** A folder named only with these words is part of the one above it, and not a stock of its own. */
const GENERIC_WORD =
  /^(data?|in(puts?)?|files?|ices|lowestoft|vpa|csv|catch(es)?|surveys?|ind(ex|ices)|tuning|bio(logy)?|mortality|weights?|conf(ig(urations?)?)?|boot(strap)?|initial|raw)$/
const UNPROCESSED = /\b(boot(strap)?|initial|raw)\b/
const R_FILE = /\.(rdata|rda|rds)$/i
/** Stands for the R files of a folder, which count as a folder below it. No real folder has this name. */
const R_FILES = '\0'

/** How unlikely a folder is to hold the data that are in use. */
const DOUBT = { packed: 1, results: 2, old: 4 }

export interface Folder {
  /** With its closing "/". Empty for files that were given by themselves. */
  path: string
  names: string[]
  /** The names that say which stock it is of. */
  stock: string[]
  doubt: number
}

const isPacked = (name: string): boolean => name === R_FILES || /\.zip$/i.test(name)
const isOffside = (name: string): boolean => isMarkedOld(name) || isResultsFolder(name)

function isGeneric(name: string): boolean {
  return plainWords(name)
    .split(' ')
    .every((word) => GENERIC_WORD.test(word))
}

function doubtOf(name: string): number {
  const byName = isMarkedOld(name) ? DOUBT.old : isResultsFolder(name) ? DOUBT.results : 0
  return byName + (isPacked(name) ? DOUBT.packed : 0)
}

export function pathOf(file: string): string {
  // "M.rds" is one table, as "M.csv" is. Any other R file may hold a whole run.
  const isTable = /\.rds$/i.test(file) && standardness({ file }, 'mortality') > 0
  return folderOf(file) + (R_FILE.test(file) && !isTable ? `${R_FILES}/` : '')
}

const telling = (names: string[]): string[] =>
  names.filter((name) => name !== R_FILES && !isGeneric(name) && !isOffside(name))

export function folderAt(path: string): Folder {
  const names = path.split('/').slice(0, -1)
  return { path, names, stock: telling(names), doubt: names.reduce((sum, name) => sum + doubtOf(name), 0) }
}

export function startsWith(names: string[], start: string[]): boolean {
  return start.every((name, at) => names[at] === name)
}

export const areInLine = (a: string[], b: string[]): boolean => startsWith(a, b) || startsWith(b, a)
export const areOfOneStock = (a: Folder, b: Folder): boolean =>
  a.stock.length === b.stock.length && startsWith(a.stock, b.stock)

/** The names in `folder`'s path from where it leaves that of `home`. */
export function beyond(folder: Folder, home: Folder): string[] {
  const at = folder.names.findIndex((name, depth) => name !== home.names[depth])
  return at < 0 ? [] : folder.names.slice(at)
}

/** Whether, seen from `home`, it holds results or old copies. */
export const isOffsideFrom = (folder: Folder, home: Folder): boolean => beyond(folder, home).some(isOffside)
export const isPackedFrom = (folder: Folder, home: Folder): boolean => beyond(folder, home).some(isPacked)

/** Whether it may hold tables, results or copies of the stock in `home`, and not of another beside it. */
export function mayServe(folder: Folder, home: Folder): boolean {
  const own = beyond(folder, home)
  const doubtful = own.findIndex((name) => doubtOf(name) > 0)
  const owner = doubtful < 0 ? folder.stock : telling(folder.names.slice(0, doubtful - own.length))
  return areInLine(owner, home.stock)
}

/** Whether the top level, or the stock's own data, are in `a`, and `b` is a subfolder, results or a copy. */
export function isAbove(a: Folder, b: Folder): boolean {
  if (a.doubt !== b.doubt) return a.doubt < b.doubt && mayServe(b, a)
  return a.stock.length < b.stock.length && startsWith(b.stock, a.stock)
}

/** Whether its files were given by themselves, and not in a folder. */
export const isLoose = ({ names }: Folder): boolean => names.every((name) => name === R_FILES)

/** Whether the user gave it, or its files, besides the folder that `home` is in. */
export function isAddedTo(folder: Folder, home: Folder): boolean {
  if (isLoose(folder)) return true
  return (
    folder.names.length === 1 && folder.doubt === 0 && !isLoose(home) && folder.names[0] !== home.names[0]
  )
}

/** Whether its tables belong with those of `home` as if they lay there, as `surveys/` does with `catch/`. */
export function isBeside(folder: Folder, home: Folder): boolean {
  const isApart = beyond(folder, home).some((name) => doubtOf(name) > 0 || UNPROCESSED.test(plainWords(name)))
  return isAddedTo(folder, home) || (!isApart && areOfOneStock(folder, home))
}

/** Of two folders of one stock, the lower is the nearer to what the model was given. */
export function depthOf({ names }: Folder): number {
  return names.length + names.filter((name) => UNPROCESSED.test(plainWords(name))).length
}

/** The folder on disk that holds all of its stock. Undefined if it is inside an archive. */
export function stockFolderOf({ names, stock }: Folder): string | undefined {
  const own = names.slice(0, names.lastIndexOf(stock.at(-1) ?? '/') + 1)
  return own.length === 0 || own.some(isPacked) ? undefined : own.join('/')
}

export const holdsRFiles = ({ names }: Folder): boolean => names.at(-1) === R_FILES
