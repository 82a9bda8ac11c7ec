import type { AppEvent, CallName, EncodedFile, Reply } from './api'

export type MenuCommand = 'open-files' | 'open-folder' | 'new-study' | 'export-report' | 'go-home'

/** What Electron's preload script puts at `window.taufit`. A browser has none, and uses HTTP. */
export interface DesktopBridge {
  call(name: CallName, input: unknown): Promise<Reply>
  onEvent(listener: (event: AppEvent) => void): () => void
  onMenu(listener: (command: MenuCommand) => void): () => void
  /** A native dialog. The value is a list of EncodedFile, empty if cancelled. */
  openFiles(kind: 'files' | 'folder'): Promise<Reply>
  /** A native dialog. The value is the path written, or null if cancelled. */
  saveFile(file: EncodedFile): Promise<Reply>
}
