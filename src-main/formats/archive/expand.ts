/** An archive stands for a folder of its own name: "cod.zip" gives "cod.zip/cn.dat". */
import { LIMITS } from '@shared/stock/limits'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { isArchive, unzip, type Allowance, type UnpackedFile } from './unzip'

async function expand(file: SourceFile, allowance: Allowance, depth: number): Promise<UnpackedFile[]> {
  if (!(await isArchive(file))) return [file]
  try {
    if (depth > LIMITS.archiveNesting) {
      throw new InputError({
        code: 'archive-too-deep',
        place: { file: file.name },
        cause: `The archives lie within each other more than the limit of ${LIMITS.archiveNesting} deep.`,
        remedy: 'Unpack the outer ones first.',
      })
    }
    const files: UnpackedFile[] = []
    for (const entry of await unzip(file, allowance))
      files.push(...(await expand(entry, allowance, depth + 1)))
    return files
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return [{ ...file, fault: error.problems[0] }]
  }
}

/**
 * Puts each archive's files in its place. One that cannot be opened stays, with its fault, so that it refuses only
 * a stock that needs it. A file that is given under an entry's name replaces that entry.
 */
export async function expandArchives(files: SourceFile[]): Promise<UnpackedFile[]> {
  const allowance = { bytes: LIMITS.unpackedBytes, files: LIMITS.folderFiles }
  const given = new Set(files.map(({ name }) => name))
  const expanded: UnpackedFile[] = []
  for (const file of files) {
    const own = await expand(file, allowance, 1)
    expanded.push(...own.filter(({ name }) => name === file.name || !given.has(name)))
  }
  return expanded
}
