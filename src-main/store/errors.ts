import { InputError, messageOf } from '@shared/stock/messages'
import { readOnlyPaths } from './side-files'

const EXPLANATIONS = {
  foreign: {
    cause: 'This file is not a Taufit store, or its beginning is damaged. It has been left as it is.',
    remedy: 'Start Taufit on another store, or move this one aside to start an empty store.',
  },
  damaged: {
    cause: 'The store is damaged. It has been left as it is.',
    remedy:
      'Put a backup in its place, or move it aside to start an empty store and import your project files.',
  },
  newer: {
    cause: 'The store was written by a newer version of Taufit. It has been left as it is.',
    remedy: 'Update Taufit, or start it on another store.',
  },
  migration: {
    cause: 'The store could not be upgraded for this version of Taufit. It has been left as it was.',
    remedy: 'The version of Taufit that wrote it can still open it.',
  },
  busy: {
    cause: 'Another program is keeping the store locked.',
    remedy: 'Close it or let it finish, then try again.',
  },
  full: {
    cause: 'The disk that holds the store is full. All that was saved before is safe.',
    remedy: 'Free some space, then try again.',
  },
  unavailable: {
    cause: 'The store cannot be opened or written.',
    remedy:
      'Check that it is a file that you may write, in a folder that you may write, on a disk with space.',
  },
} as const

type StoreFault = keyof typeof EXPLANATIONS

const SQLITE_FAULTS: Partial<Record<string, StoreFault>> = {
  NOTADB: 'foreign',
  CORRUPT: 'damaged',
  BUSY: 'busy',
  PROTOCOL: 'busy',
  FULL: 'full',
  CANTOPEN: 'unavailable',
  IOERR: 'unavailable',
  PERM: 'unavailable',
  READONLY: 'unavailable',
}

export function storeError(fault: StoreFault, file: string, detail?: string): InputError {
  const { cause, remedy } = EXPLANATIONS[fault]
  return new InputError({
    code: `store-${fault}`,
    place: { file },
    cause: detail === undefined ? cause : `${cause} (${detail})`,
    remedy,
  })
}

export function storeFaultOf(error: unknown): StoreFault | undefined {
  const code = error instanceof Error && 'code' in error ? String(error.code) : ''
  return code.startsWith('SQLITE_') ? SQLITE_FAULTS[code.split('_')[1]] : undefined
}

/**
 * Turns an SQLite error about the file into an InputError that the user can act on. Any other error is returned as
 * it is.
 */
export function explainStoreError(error: unknown, file: string): unknown {
  const fault = storeFaultOf(error)
  if (fault === undefined) return error
  if (fault !== 'unavailable') return storeError(fault, file)
  const paths = readOnlyPaths(file)
  if (paths.length === 0) return storeError(fault, file, messageOf(error))
  return new InputError({
    code: `store-${fault}`,
    place: { file },
    cause: `The store cannot be written, because you may not write to ${paths.join(' or ')}.`,
    remedy: 'Get permission to write there, then start Taufit again.',
  })
}

export function notFound(what: string): InputError {
  return new InputError({ code: 'not-found', cause: `There is no ${what} in the store.` })
}
