import type { AppEvent, CallName, EncodedFile, Reply } from './api'

export type MenuCommand =
  | 'new-study'
  | 'open-files'
  | 'open-folder'
  | 'open-project'
  | 'keep-run'
  | 'export-project'
  | 'export-report'
  | 'go-home'
  | 'go-back'
  | 'go-forward'
  | 'manual'

/** What the system asks of the page: to open files (a list of EncodedFile), or to show what a notification told of. */
export type DesktopRequest = { type: 'open'; files: Reply } | { type: 'show'; path: string }

export const PICK_KINDS = ['files', 'folder', 'project'] as const
export type PickKind = (typeof PICK_KINDS)[number]

/** What Electron's preload script puts at `window.taufit`. A browser has none, and uses HTTP. */
export interface DesktopBridge {
  call(name: CallName, input: unknown): Promise<Reply>
  onEvent(listener: (event: AppEvent) => void): () => void
  onMenu(listener: (command: MenuCommand) => void): () => void
  onRequest(listener: (request: DesktopRequest) => void): () => void
  /** A native dialog. The value is a list of EncodedFile, empty if cancelled. */
  openFiles(kind: PickKind): Promise<Reply>
  /** A native dialog. The value is the path written, or null if cancelled. */
  saveFile(file: EncodedFile): Promise<Reply>
  /** The same for a study's replicates, which go straight from the store to the file. */
  saveReplicates(id: number, waitId?: string): Promise<Reply>
  /** The same for a stock's project file. */
  saveProject(stockId: number, waitId?: string): Promise<Reply>
}
