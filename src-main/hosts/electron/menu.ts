import type { MenuCommand } from '@shared/desktop'
import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron'
import { openProjects } from './ipc'
import { clearRecent, recentEvents, recentProjects } from './recent-projects'
import { sendToPage } from './window'

const separator: Item = { type: 'separator' }

function item(label: string, command: MenuCommand, accelerator?: string): Item {
  return { id: command, label, accelerator, click: () => sendToPage(command) }
}

function recentMenu(): Item {
  const projects = recentProjects().map((path) => ({
    // A single ampersand would mark the next letter as a shortcut.
    label: path.replaceAll('&', '&&'),
    click: () => void openProjects([path]),
  }))
  const clear = { label: 'Clear Recent Projects', enabled: projects.length > 0, click: clearRecent }
  return { id: 'recent', label: 'Open &Recent', submenu: [...projects, separator, clear] }
}

function template(): Item[] {
  const onMac = process.platform === 'darwin'
  const only = (condition: boolean, ...items: Item[]): Item[] => (condition ? items : [])
  return [
    ...only(onMac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        item('&New Study', 'new-study', 'CmdOrCtrl+N'),
        separator,
        item('&Open Files…', 'open-files', 'CmdOrCtrl+O'),
        item('Open &Folder…', 'open-folder', 'CmdOrCtrl+Shift+O'),
        item('Open &Project…', 'open-project'),
        recentMenu(),
        separator,
        item('&Keep as a Run', 'keep-run', 'CmdOrCtrl+S'),
        item('Export Pro&ject…', 'export-project', 'CmdOrCtrl+Shift+S'),
        item('&Export Report…', 'export-report', 'CmdOrCtrl+E'),
        separator,
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        item('&Welcome', 'go-home', 'CmdOrCtrl+Shift+H'),
        item('&Back', 'go-back', onMac ? 'Cmd+[' : 'Alt+Left'),
        item('&Forward', 'go-forward', onMac ? 'Cmd+]' : 'Alt+Right'),
        separator,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        // The role's own shortcut needs Shift on many keyboards.
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
        ...only(!app.isPackaged, separator, { role: 'reload' }, { role: 'toggleDevTools' }),
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      label: '&Help',
      submenu: [item('Taufit &Manual', 'manual', 'F1'), ...only(!onMac, separator, { role: 'about' })],
    },
  ]
}

export function installMenu(): void {
  const build = (): void => Menu.setApplicationMenu(Menu.buildFromTemplate(template()))
  build()
  recentEvents.on('changed', build)
}

/** Electron has no menu on a right click, and a text field is expected to have one. */
export function installContextMenu(): void {
  app.on('web-contents-created', (_event, contents) => {
    contents.on('context-menu', (_click, { isEditable, selectionText }) => {
      if (!isEditable && !selectionText) return
      const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const)
      Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup()
    })
  })
}
