import type { Service, StreamedFile } from '@main/service'
import type { EncodedFile, Reply } from '@shared/api'
import { PICK_KINDS } from '@shared/desktop'
import { z } from '@shared/schema'
import { InputError } from '@shared/stock/messages'
import { BrowserWindow, ipcMain } from 'electron'
import { existsSync } from 'node:fs'
import { CHANNELS } from './channels'
import { openFiles, readFiles, saveFile } from './dialogs'
import { isOwnPage } from './scheme'
import { forgetRecent } from './recent-projects'
import { sendToPage } from './window'

const kindSchema = z.enum(PICK_KINDS)
const fileSchema = z.object({ name: z.string().min(1), base64: z.string() })

/**
 * Wraps the outcome of `work` in a `Reply`. A thrown error would reach the page as its message alone, without its
 * problems.
 */
export async function replyWith(work: () => Promise<unknown>): Promise<Reply> {
  try {
    return { ok: true, value: await work() }
  } catch (error) {
    const problems =
      error instanceof InputError ? error.problems : [{ code: 'internal', cause: String(error) }]
    return { ok: false, problems }
  }
}

/** Answers only the top frame of our own page. The frame is checked first, as it may be gone after an await. */
function handle(
  channel: string,
  answer: (window: Electron.BrowserWindow, ...values: unknown[]) => Promise<Reply>,
): void {
  ipcMain.handle(channel, ({ sender, senderFrame }, ...values: unknown[]): Promise<Reply> => {
    const window = BrowserWindow.fromWebContents(sender)
    if (!window || senderFrame?.parent !== null || !isOwnPage(senderFrame.url)) {
      throw new Error('Taufit answers only its own page.')
    }
    return answer(window, ...values)
  })
}

export function connectService(service: Service): void {
  const save = async (window: Electron.BrowserWindow, file: EncodedFile | StreamedFile): Promise<unknown> =>
    saveFile(window, file, (await service.call('app.info', {})).store)
  handle(CHANNELS.call, (_window, name, input) => service.reply(String(name), input))
  handle(CHANNELS.openFiles, (window, kind) => replyWith(() => openFiles(window, kindSchema.parse(kind))))
  handle(CHANNELS.saveFile, (window, file) => replyWith(() => save(window, fileSchema.parse(file))))
  const saveStreamed = (channel: string, file: 'replicates' | 'project'): void =>
    handle(channel, (window, id, waitId) =>
      replyWith(async () =>
        save(window, await service[file](z.int().parse(id), z.string().optional().parse(waitId))),
      ),
    )
  saveStreamed(CHANNELS.saveReplicates, 'replicates')
  saveStreamed(CHANNELS.saveProject, 'project')
  service.subscribe((event) => {
    for (const { webContents } of BrowserWindow.getAllWindows()) {
      if (!webContents.isDestroyed()) webContents.send(CHANNELS.event, event)
    }
  })
}

/**
 * Opens project files that come from outside the page: by double-click, from a recent list, or on the command line.
 */
export async function openProjects(paths: string[]): Promise<void> {
  for (const path of paths) {
    if (!existsSync(path)) forgetRecent(path)
    sendToPage({ type: 'open', files: await replyWith(() => readFiles([path])) })
  }
}
