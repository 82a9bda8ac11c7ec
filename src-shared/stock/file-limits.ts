/** The limits on files, in words. The page and the readers both refuse by them before reading anything. */
import { isProjectFile } from '../project-file'
import { LIMITS, PROJECT_LIMITS } from './limits'
import type { Problem } from './messages'

export function megabytes(bytes: number): string {
  return `${Math.ceil((10 * bytes) / 2 ** 20) / 10} MB`
}

export function fileTooLarge(file: string, bytes: number): Problem {
  return {
    code: 'file-too-large',
    place: { file },
    cause: `The file is ${megabytes(bytes)}; the limit is ${megabytes(LIMITS.fileBytes)}.`,
    remedy: 'Save only the tables by year and age in a smaller file.',
  }
}

export function projectTooLarge(file: string, remedy = 'Ask for a project with fewer runs.'): Problem {
  const { bytes, unpackedBytes, entries } = PROJECT_LIMITS
  return {
    code: 'project-too-large',
    place: { file },
    cause: `A project file may be at most ${megabytes(bytes)}, or ${megabytes(unpackedBytes)} in ${entries.toLocaleString('en')} entries when unpacked.`,
    remedy,
  }
}

/** The problem with the size of a file that the user named, if it has one. */
export function namedTooLarge(file: string, bytes: number): Problem | null {
  if (isProjectFile(file)) return bytes > PROJECT_LIMITS.bytes ? projectTooLarge(file) : null
  return bytes > LIMITS.fileBytes ? fileTooLarge(file, bytes) : null
}

/** For a file in a folder that was passed over unread. */
export function fileNotRead(file: string, bytes: number): Problem {
  if (bytes > LIMITS.fileBytes) return fileTooLarge(file, bytes)
  return {
    code: 'files-too-large',
    place: { file },
    cause: `The file was not read: only the tables in a folder are, up to ${megabytes(LIMITS.totalBytes)} in all.`,
    remedy: 'Add the file by itself, or open only the folder that holds the data.',
  }
}

export function tooManyInFolder(count: number): Problem | null {
  if (count <= LIMITS.folderFiles) return null
  const cause = `There are more files than the limit of ${LIMITS.folderFiles}.`
  return { code: 'too-many-files', cause, remedy: 'Open only the folder that holds the data.' }
}

/** The problem with a set of files as a whole, if it has one. */
export function setTooLarge(count: number, bytes: number): Problem | null {
  const remedy = 'Choose only the catch, survey and mortality files.'
  if (count > LIMITS.files) {
    return {
      code: 'too-many-files',
      cause: `There are more files than the limit of ${LIMITS.files}.`,
      remedy,
    }
  }
  if (bytes <= LIMITS.totalBytes) return null
  const cause = `The files hold more than the limit of ${megabytes(LIMITS.totalBytes)} in all.`
  return { code: 'files-too-large', cause, remedy }
}

/** Whether the name promises a table, so that failing to read it is worth a word. */
export function hasDataExtension(name: string): boolean {
  return /\.(csv|tsv|tab|dat|prn|xls[xm]?|ods)$/i.test(name)
}
