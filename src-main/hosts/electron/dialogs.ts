import { existsSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { encodeSource, isStoreFile, readPaths, type StreamedFile } from '@main/service'
import type { EncodedFile } from '@shared/api'
import type { PickKind } from '@shared/desktop'
import { InputError } from '@shared/stock/messages'
import { app, dialog } from 'electron'
import { replaceFile, replaceFileFrom } from '@main/replace-file'
import { loadDesktopState, saveDesktopState } from './desktop-state'
import { noteRecent } from './recent-projects'

const OPEN_DIALOGS: Record<PickKind, Electron.OpenDialogOptions> = {
  files: { title: 'Open data files', properties: ['openFile', 'multiSelections'] },
  folder: { title: 'Open a folder of data', properties: ['openDirectory'] },
  project: {
    title: 'Open a project',
    properties: ['openFile'],
    filters: [{ name: 'Taufit project', extensions: ['taufit'] }],
  },
}

/** Electron's dialogs always open in Downloads unless they are told where. */
function lastFolder(): string {
  const { folder } = loadDesktopState()
  return folder !== undefined && existsSync(folder) ? folder : app.getPath('home')
}

export async function readFiles(paths: string[]): Promise<EncodedFile[]> {
  const files = await readPaths(paths)
  saveDesktopState({ folder: dirname(paths[0]) })
  for (const path of paths) noteRecent(path)
  return files.map(encodeSource)
}

export async function openFiles(window: Electron.BrowserWindow, kind: PickKind): Promise<EncodedFile[]> {
  const options = { ...OPEN_DIALOGS[kind], defaultPath: lastFolder() }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, options)
  return canceled || filePaths.length === 0 ? [] : readFiles(filePaths)
}

async function write(path: string, file: EncodedFile | StreamedFile): Promise<void> {
  try {
    if ('chunks' in file) await replaceFileFrom(path, file.chunks)
    else replaceFile(path, Buffer.from(file.base64, 'base64'))
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError({
      code: 'cannot-write',
      place: { file: path },
      cause: `The file could not be written (${(error as NodeJS.ErrnoException).code ?? 'unknown cause'}).`,
      remedy: 'Close it in other programs, or choose another folder.',
    })
  }
}

export async function saveFile(
  window: Electron.BrowserWindow,
  file: EncodedFile | StreamedFile,
  store: string,
): Promise<string | null> {
  const extension = extname(file.name).slice(1)
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(lastFolder(), basename(file.name)),
    filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  })
  if (canceled || !filePath) return null
  if (isStoreFile(filePath, [store])) {
    throw new InputError({
      code: 'would-overwrite',
      place: { file: filePath },
      cause: 'Saving here would overwrite the store that holds your stocks and runs.',
      remedy: 'Save it under another name.',
    })
  }
  await write(filePath, file)
  saveDesktopState({ folder: dirname(filePath) })
  noteRecent(filePath)
  return filePath
}
