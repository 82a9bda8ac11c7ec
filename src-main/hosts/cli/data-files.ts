/** Reads the files that the flags name, and gives each a name of its own. */
import { resolve } from 'node:path'
import { readPaths, sourceNames } from '@main/service'
import type { Role, SourceFile } from '@shared/stock/loading'
import { InputError, type Problem } from '@shared/stock/messages'
import { withStatus } from './status-line'
import { usageError } from './values'
import { statOf } from './write-files'

export interface GivenFile {
  /** A path, perhaps followed by #SHEET or #SHEET!A1:G30. */
  text: string
  /** Undefined for the path that is given without a flag, whose content decides its role. */
  role?: Role
}

export interface InputFiles {
  files: SourceFile[]
  /** The roles that the flags give, by part id. */
  roles: Map<string, Role>
  /** The name of each file, by its absolute path. */
  paths: Map<string, string>
}

/** Splits FILE#SHEET. A "#" may also be in the name of either, so the file is the longest prefix that exists. */
export function splitPart(text: string): { path: string; suffix: string } {
  for (let end = text.length; end > 0; end = text.lastIndexOf('#', end - 1)) {
    const found = statOf(text.slice(0, end))
    if (found && (end === text.length || !found.isDirectory()))
      return { path: text.slice(0, end), suffix: text.slice(end) }
  }
  return { path: text, suffix: '' }
}

const roleFlag = (role: Role): string => (role === 'configuration' ? '--config' : `--${role}`)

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

export async function readInputFiles(given: GivenFile[]): Promise<InputFiles> {
  const parts = given.map(({ text, role }) => ({ ...splitPart(text), role }))
  for (const { path, suffix, role } of parts) {
    if (path === '') throw usageError(`The name of ${role ? `the ${role} file` : 'the path'} is empty.`)
    if (role && statOf(path)?.isDirectory())
      throw usageError(
        `${roleFlag(role)} needs a file, and "${path}" is a folder.`,
        'To read a whole folder, give it without a flag.',
      )
    if (!role && suffix)
      throw usageError(
        `"${path}${suffix}" is part of a workbook.`,
        'Say what it holds with --catch, --survey or --mortality.',
      )
  }
  const read = await withStatus('Opening the files', () => readEach(parts.map(({ path }) => path)))
  // Files from the path without a flag are named relative to its parent folder. A flag may name one of them again,
  // and must get the same name.
  const files = parts[0].role ? [] : [...read[0]]
  const paths = new Map(files.map(({ name }) => [resolve(parts[0].path, '..', name), name]))
  const names = parts.some(({ path, role }) => role && !paths.has(resolve(path)))
    ? await sourceNames([...parts.map(({ path }) => path), ...paths.keys()], parts.length)
    : []
  const roles = new Map<string, Role>()

  for (const [index, { path, suffix, role }] of parts.entries()) {
    if (!role) continue
    const name = paths.get(resolve(path)) ?? names[index]
    // A file that is named is read, even if it was passed over in its folder.
    const at = files.findIndex((file) => file.name === name)
    files[at < 0 ? files.length : at] = { name, bytes: read[index][0].bytes }
    paths.set(resolve(path), name)
    const earlier = roles.get(name + suffix)
    if (earlier) {
      throw usageError(
        `"${path}${suffix}" is given twice, with ${roleFlag(earlier)} and with ${roleFlag(role)}.`,
        'Give each table once. For one range of a workbook, write FILE#SHEET!A1:G30.',
      )
    }
    roles.set(name + suffix, role)
  }
  return { files, roles, paths }
}
