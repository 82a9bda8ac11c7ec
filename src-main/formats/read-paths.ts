import { readdir, readFile, stat } from 'node:fs/promises'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { isStoreFile } from '@main/store/own-files'
import { namedTooLarge, tooManyInFolder } from '@shared/stock/file-limits'
import { filesToRead, type ListedFile } from '@shared/stock/folder-files'
import type { SourceFile } from '@shared/stock/loading'
import { InputError, type Problem } from '@shared/stock/messages'
import { isStray, storeAsInput } from '@shared/stock/stray-files'
import { folderOf } from './file-names'
import { indexSource } from './lowestoft/index-file'
import { openText } from './open-file'
import { findListed } from './roles/listed-roles'

const MAX_INDEX_BYTES = 10_000
const CAUSES = new Map([
  ['ENOENT', 'There is no such file or folder.'],
  ['ENOTDIR', 'There is no such file or folder.'],
  ['EACCES', 'There is no permission to read it.'],
  ['EPERM', 'There is no permission to read it.'],
  ['EBUSY', 'Another program has locked it.'],
])

interface FoundFile extends ListedFile {
  path: string
}

/** Names each path by its last part, with as many folders before it as are needed to tell it from the others. Only the first `count` are named. */
export function sourceNames(paths: string[], count = paths.length): string[] {
  const split = paths.map((path) => resolve(path).split(sep))
  return split.slice(0, count).map((parts) => {
    const tail = (of: string[], depth: number): string => of.slice(-depth).join('/')
    const others = split.filter((other) => other.join(sep) !== parts.join(sep))
    let depth = 1
    while (others.some((other) => tail(other, depth) === tail(parts, depth))) depth++
    return tail(parts, depth)
  })
}

/** Reads files and folders, and the files that a Lowestoft index lists. Throws an InputError if it cannot. */
export async function readPaths(paths: string[]): Promise<SourceFile[]> {
  const finder = new FileFinder()
  const names = sourceNames(paths)
  for (const [at, path] of paths.entries()) await finder.attempt(path, () => finder.addGiven(path, names[at]))
  if (finder.problems.length > 0) throw new InputError(finder.problems)
  const files: SourceFile[] = []
  const wanted = filesToRead([...finder.found.values()])
  for (const file of finder.found.values()) {
    const { path, name, size, isInFolder } = file
    if (!wanted.has(file)) {
      files.push({ name, bytes: new Uint8Array(), unreadSize: size })
      continue
    }
    // An unreadable file in a folder is passed on as empty. It is then set aside, unless its name says that the
    // stock needs it.
    if (isInFolder) files.push({ name, bytes: await readFile(path).catch(() => new Uint8Array()) })
    else await finder.attempt(path, async () => void files.push({ name, bytes: await readFile(path) }))
  }
  if (finder.problems.length > 0) throw new InputError(finder.problems)
  return files
}

/** Lists the files to read, and checks the size limits before any is read. */
class FileFinder {
  readonly found = new Map<string, FoundFile>()
  readonly problems: Problem[] = []

  async attempt(path: string, work: () => Promise<void>): Promise<void> {
    try {
      await work()
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (code === undefined) throw error
      const cause = CAUSES.get(code) ?? `It cannot be read (${code}).`
      this.problems.push({ code: 'unreadable-path', place: { file: path }, cause, remedy: 'Check the path.' })
    }
  }

  async addGiven(path: string, name: string): Promise<void> {
    const stats = await stat(path)
    if (stats.isDirectory()) {
      const before = this.found.size
      await this.addFolder(path, name)
      if (this.found.size > before || [...this.found.keys()].some((key) => key.startsWith(`${name}/`))) return
      this.problems.push({
        code: 'empty-folder',
        place: { file: path },
        cause: 'The folder has no files that could hold data.',
        remedy: 'Check the path.',
      })
    } else if (isStoreFile(path)) {
      this.problems.push(storeAsInput(path))
    } else if (stats.isFile()) {
      this.add({ path, name, size: stats.size })
      if (stats.size <= MAX_INDEX_BYTES) await this.addListed(path, name)
    } else {
      const cause = 'It is a pipe or a device, not a file.'
      this.problems.push({
        code: 'unreadable-path',
        place: { file: path },
        cause,
        remedy: 'Save the data to a file.',
      })
    }
  }

  private add(file: FoundFile): void {
    if (this.found.has(file.name) || isStoreFile(file.path)) return
    const oversized = !file.isInFolder && namedTooLarge(file.name, file.size)
    if (oversized) return void this.problems.push(oversized)
    this.found.set(file.name, file)
    const tooLarge = tooManyInFolder(this.found.size)
    if (tooLarge) throw new InputError({ ...tooLarge, place: { file: dirname(file.path) } })
  }

  private async addFolder(folder: string, name: string): Promise<void> {
    const entries = await readdir(folder, { withFileTypes: true })
    const names = new Set(entries.map((entry) => entry.name))
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (isStray(entry.name, names)) continue
      const file = { path: join(folder, entry.name), name: `${name}/${entry.name}`, isInFolder: true }
      try {
        // Links to folders are not followed, as they may form a loop.
        if (entry.isDirectory()) await this.addFolder(file.path, file.name)
        const stats = await stat(file.path)
        if (stats.isFile()) this.add({ ...file, size: stats.size })
      } catch (error) {
        if (error instanceof InputError) throw error
        this.add({ ...file, size: 0 })
      }
    }
  }

  /** Adds the files that a Lowestoft index lists, if they are in its own folder or one folder below it. */
  private async addListed(path: string, name: string): Promise<void> {
    const folder = dirname(path)
    for (const listed of listedIn({ name, bytes: await readFile(path) })) {
      const below = basename(dirname(listed))
      const folders = below === '.' || below === '..' ? [''] : ['', `${below}/`]
      const lists = folders.map(async (prefix) =>
        (await readdir(join(folder, prefix)).catch(() => [])).map((each) => prefix + each),
      )
      const match = findListed(listed, '', (await Promise.all(lists)).flat())
      const stats = match === undefined ? null : await stat(join(folder, match)).catch(() => null)
      if (match && stats?.isFile())
        this.add({ path: join(folder, match), name: folderOf(name) + match, size: stats.size })
    }
  }
}

function listedIn(file: SourceFile): string[] {
  try {
    const { format, sheets } = openText(file)
    return format === 'lowestoft-index'
      ? (indexSource(sheets[0]).listed?.flatMap((entry) => entry?.name ?? []) ?? [])
      : []
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}
