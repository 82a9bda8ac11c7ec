import type { MenuCommand } from '@shared/desktop'
import { Menu, type MenuItemConstructorOptions } from 'electron'
import { CHANNELS } from './channels'
import { showWindow } from './window'

function send(command: MenuCommand): void {
  const { webContents } = showWindow()
  const deliver = (): void => webContents.send(CHANNELS.menu, command)
  if (webContents.isLoading()) webContents.once('did-finish-load', deliver)
  else deliver()
}

function item(label: string, accelerator: string, command: MenuCommand): MenuItemConstructorOptions {
  return { id: command, label, accelerator, click: () => send(command) }
}

export function installMenu(): void {
  const onMac = process.platform === 'darwin'
  const separator = { type: 'separator' } as const
  const template: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        item('Open Files…', 'CmdOrCtrl+O', 'open-files'),
        item('Open Folder…', 'CmdOrCtrl+Shift+O', 'open-folder'),
        item('New Study', 'CmdOrCtrl+N', 'new-study'),
        separator,
        item('Export Report…', 'CmdOrCtrl+E', 'export-report'),
        separator,
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        item('Welcome', 'CmdOrCtrl+Shift+H', 'go-home'),
        separator,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
        separator,
        { role: 'reload' },
        { role: 'toggleDevTools' },
      ],
    },
    { role: 'windowMenu' },
  ]
  if (onMac) template.unshift({ role: 'appMenu' })
  else template.push({ label: '&Help', submenu: [{ role: 'about' }] })
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}
