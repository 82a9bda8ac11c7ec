/** What the names in a folder say before anything is read. The page and the readers both go by these rules. */
import { namedTooLarge, setTooLarge, tooManyInFolder } from './file-limits'
import { LIMITS } from './limits'
import { InputError } from './messages'

const NEVER_TABLES =
  /\.(pdf|png|jpe?g|gif|bmp|tiff?|svg|e?ps|[ew]mf|docx?|odt|rtf|pptx?|exe|dll|so|o|obj|bin|hes|bar|eva|dep|nc|shp|shx|dbf|mp4|tar|tgz|7z|rar|taufit)$/i
const OLD =
  /\b(old(er|files?|data)?|bak|backups?|copy|kopi[ea]?|copi[ea]|(do not|dont|don t) use|not used|orig|prev(ious)?|last year|archived?|attic|obsolete|deprecated|superseded|unused|wrong|gammel|gamle)\b/
const RESULTS =
  /^(results?|res|out(puts?)?|reports?|models?|(base|trial )?runs?|retros?|figs?|figures?|plots?|tables?|forecasts?|stf|sens(itivity)?|sims?|simulations?|diagnostics?|te?mp|sam|asap|wham|xsa|a a(sca)?)\b/

const wordsIn = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')
    .trim()

/** Pictures, documents and programs. */
export function neverHoldsTables(name: string): boolean {
  return NEVER_TABLES.test(name)
}

/** Whether a file's or folder's name marks it as a copy that is out of use. */
export function isMarkedOld(name: string): boolean {
  return OLD.test(wordsIn(name))
}

/** Whether a folder is named for a model's runs or what they gave. */
export function isResultsFolder(name: string): boolean {
  return RESULTS.test(wordsIn(name))
}

export interface ListedFile {
  name: string
  size: number
  /** Whether it was found in a folder that the user gave, and not named itself. */
  isInFolder?: boolean
}

function isOffside({ name }: ListedFile): boolean {
  return name
    .split('/')
    .slice(1, -1)
    .some((folder) => isMarkedOld(folder) || isResultsFolder(folder))
}

/**
 * Picks the files whose content is to be read: all that were named, and of those in folders as many as the limits
 * allow, results and large files last. The rest go by name alone, and refuse the stock only if it needs them.
 */
export function filesToRead<File extends ListedFile>(files: File[]): Set<File> {
  const named = files.filter(({ isInFolder }) => !isInFolder)
  const oversized = named.flatMap(({ name, size }) => namedTooLarge(name, size) ?? [])
  if (oversized.length > 0) throw new InputError(oversized)
  let bytes = named.reduce((sum, { size }) => sum + size, 0)
  const problem = setTooLarge(named.length, bytes) ?? tooManyInFolder(files.length)
  if (problem) throw new InputError(problem)
  const found = files
    .filter(({ name, size, isInFolder }) => isInFolder && size <= LIMITS.fileBytes && !neverHoldsTables(name))
    .sort((a, b) => Number(isOffside(a)) - Number(isOffside(b)) || a.size - b.size)
  return new Set([...named, ...found.filter(({ size }) => (bytes += size) <= LIMITS.totalBytes)])
}

/** The folders that all these names start with, each with its closing "/". */
export function sharedFolder(names: string[]): string {
  const folders = (names.at(0) ?? '').split('/').slice(0, -1)
  const starts = folders.map((_, at) => `${folders.slice(0, at + 1).join('/')}/`)
  return starts.findLast((start) => names.every((name) => name.startsWith(start))) ?? ''
}
