/** Reads the files that the flags name, and gives each a name of its own. */
import { basename, parse, resolve, sep } from 'node:path'
import { readPaths } from '@main/service'
import type { Role, SourceFile } from '@shared/stock/loading'
import { InputError, type Problem } from '@shared/stock/messages'
import { usageError } from './values'
import { statOf } from './write-files'

export interface GivenFile {
  /** A path, perhaps followed by #SHEET or #SHEET!A1:G30. */
  text: string
  /** None for the bare path, whose content decides. */
  role?: Role
}

export interface Gathered {
  files: SourceFile[]
  /** By part id. */
  roles: Map<string, Role>
  /** The name of each file that a flag gave, by its absolute path. */
  paths: Map<string, string>
}

/** A "#" may be part of a file's name or of a sheet's, so the longest start that exists is the file. */
export function splitPart(text: string): { path: string; suffix: string } {
  for (let end = text.length; end > 0; end = text.lastIndexOf('#', end - 1)) {
    const found = statOf(text.slice(0, end))
    if (found && (end === text.length || !found.isDirectory()))
      return { path: text.slice(0, end), suffix: text.slice(end) }
  }
  return { path: text, suffix: '' }
}

/** The shortest end of a path that no other file has. */
function uniqueName(path: string, others: string[], taken: SourceFile[]): string {
  const tail = (full: string, count: number): string =>
    full.slice(parse(full).root.length).split(sep).slice(-count).join('/')
  const clashes = (count: number): boolean =>
    others.some((other) => other !== path && tail(other, count) === tail(path, count)) ||
    taken.some(({ name }) => name === tail(path, count))
  let count = 1
  while (count < path.split(sep).length && clashes(count)) count += 1
  return tail(path, count)
}

async function readEach(paths: string[]): Promise<SourceFile[][]> {
  const read: SourceFile[][] = []
  const problems: Problem[] = []
  for (const path of paths) {
    try {
      read.push(await readPaths([path]))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      problems.push(...error.problems)
    }
  }
  if (problems.length > 0) throw new InputError(problems)
  return read
}

export async function gatherFiles(given: GivenFile[]): Promise<Gathered> {
  const parts = given.map(({ text, role }) => ({ ...splitPart(text), role }))
  for (const { path, suffix, role } of parts) {
    if (path === '') throw usageError(`The name of ${role ? `the ${role} file` : 'the path'} is empty.`)
    if (role && statOf(path)?.isDirectory())
      throw usageError(
        `--${role} needs a file, and "${path}" is a folder.`,
        'To read a whole folder, give it without a flag.',
      )
    if (!role && suffix)
      throw usageError(
        `"${path}${suffix}" is part of a workbook.`,
        'Say what it holds with --catch, --survey or --mortality.',
      )
  }
  const read = await readEach(parts.map(({ path }) => path))
  const flagged = parts.filter(({ role }) => role).map(({ path }) => resolve(path))
  const gathered: Gathered = { files: [], roles: new Map(), paths: new Map() }
  const { files, roles, paths } = gathered
  const brought = parts[0].role ? [] : read[0]

  for (const [index, { path, suffix, role }] of parts.entries()) {
    if (!role) {
      for (const file of read[index]) files.push(file)
      continue
    }
    const [{ bytes }] = read[index]
    const absolute = resolve(path)
    // The bare path may have brought this very file already.
    const twin = brought.find(
      (file) => basename(file.name) === basename(path) && Buffer.compare(file.bytes, bytes) === 0,
    )
    const name = paths.get(absolute) ?? twin?.name ?? uniqueName(absolute, flagged, brought)
    if (!paths.has(absolute) && !twin) files.push({ name, bytes })
    paths.set(absolute, name)
    const earlier = roles.get(name + suffix)
    if (earlier) {
      throw usageError(
        `"${path}${suffix}" is given twice, with --${earlier} and with --${role}.`,
        'Give each table once. FILE#SHEET!A1:G30 picks part of a workbook.',
      )
    }
    roles.set(name + suffix, role)
  }
  return gathered
}
