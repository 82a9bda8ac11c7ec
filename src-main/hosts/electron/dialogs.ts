import { readFile, writeFile } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import { readPaths } from '@main/service'
import type { EncodedFile } from '@shared/api'
import { InputError } from '@shared/stock/messages'
import { app, dialog } from 'electron'

// Electron's dialogs always open in Downloads unless they are told where.
const lastFolderNote = (): string => join(app.getPath('userData'), 'last-folder.txt')

const lastFolder = (): Promise<string> =>
  readFile(lastFolderNote(), 'utf8').catch(() => app.getPath('documents'))

/** Forgetting the folder is no reason to fail the user's open or save. */
const rememberFolderOf = (path: string): Promise<void> =>
  writeFile(lastFolderNote(), dirname(path)).catch(() => undefined)

export async function openFiles(
  window: Electron.BrowserWindow,
  kind: 'files' | 'folder',
): Promise<EncodedFile[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: kind === 'folder' ? 'Open a folder of data' : 'Open data files',
    defaultPath: await lastFolder(),
    properties: kind === 'folder' ? ['openDirectory'] : ['openFile', 'multiSelections'],
  })
  if (canceled || filePaths.length === 0) return []
  await rememberFolderOf(filePaths[0])
  const files = await readPaths(filePaths)
  return files.map(({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString('base64') }))
}

export async function saveFile(window: Electron.BrowserWindow, file: EncodedFile): Promise<string | null> {
  const extension = extname(file.name).slice(1)
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(await lastFolder(), basename(file.name)),
    filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  })
  if (canceled || !filePath) return null
  try {
    await writeFile(filePath, Buffer.from(file.base64, 'base64'))
  } catch (error) {
    throw new InputError({
      code: 'cannot-write',
      place: { file: filePath },
      cause: `The file could not be written (${(error as NodeJS.ErrnoException).code ?? 'unknown cause'}).`,
      remedy: 'Close it in other programs, or choose another folder.',
    })
  }
  await rememberFolderOf(filePath)
  return filePath
}
