/** Files that lie among data and are never opened. The page and the readers both go by these rules. */
import type { Problem } from './messages'

/** What SQLite and the store add to the store's name, for the files beside it. */
const SIDE_FILE = /(-wal|-shm|-journal|\.study-\d+\.lock|\.schema-\d+\.backup(\.partial)?)+$/i
const LITTER = /^(\.|~\$)|(~|\.bak|\.(csv|dat|txt)\.(orig|mine|r\d+))$|^(thumbs\.db|desktop\.ini)$/i

export function baseName(name: string): string {
  return name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1)
}

/** What systems and editors leave in a folder: .DS_Store, lock files, backups. */
export function isLitter(name: string): boolean {
  return LITTER.test(baseName(name)) || /(^|\/)__MACOSX(\/|$)/.test(name)
}

/** Whether it is that store or one of its side files, by name alone. */
export function belongsToStore(name: string, store: string): boolean {
  return name === store || name.replace(SIDE_FILE, '') === store
}

/** Litter, and any database with its side files. One that is in use has a log beside it, whatever its name. */
export function isStray(name: string, siblings: ReadonlySet<string>): boolean {
  return isLitter(name) || SIDE_FILE.test(name) || /\.sqlite3?$/i.test(name) || siblings.has(`${name}-wal`)
}

export function storeAsInput(file: string): Problem {
  return {
    code: 'store-as-input',
    place: { file },
    cause: "This is part of Taufit's own store, which could be damaged if it were read as a file.",
    remedy: 'Choose the files without it.',
  }
}
