import type { AppEvent, Reply } from '@shared/api'
import type { DesktopBridge, DesktopRequest, MenuCommand } from '@shared/desktop'
import { contextBridge, ipcRenderer } from 'electron'
import { CHANNELS } from './channels'

type Listen<Message> = (listener: (message: Message) => void) => () => void

/** Gives the listener only the message. Electron's event object would expose all of `ipcRenderer` to the page. */
function listenTo<Message>(channel: string): Listen<Message> {
  return (listener) => {
    const relay = (_event: unknown, message: Message): void => listener(message)
    ipcRenderer.on(channel, relay)
    return () => void ipcRenderer.removeListener(channel, relay)
  }
}

const invoke = (channel: string, ...values: unknown[]): Promise<Reply> =>
  ipcRenderer.invoke(channel, ...values) as Promise<Reply>

const bridge: DesktopBridge = {
  call: (name, input) => invoke(CHANNELS.call, name, input),
  onEvent: listenTo<AppEvent>(CHANNELS.event),
  onMenu: listenTo<MenuCommand>(CHANNELS.menu),
  onRequest: listenTo<DesktopRequest>(CHANNELS.request),
  openFiles: (kind) => invoke(CHANNELS.openFiles, kind),
  saveFile: (file) => invoke(CHANNELS.saveFile, file),
  saveReplicates: (id, waitId) => invoke(CHANNELS.saveReplicates, id, waitId),
  saveProject: (id, waitId) => invoke(CHANNELS.saveProject, id, waitId),
}

contextBridge.exposeInMainWorld('taufit', bridge)
