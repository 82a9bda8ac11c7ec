/** Every IPC channel between the main process and the preload script. */
export const CHANNELS = {
  call: 'taufit:call',
  openFiles: 'taufit:open-files',
  saveFile: 'taufit:save-file',
  saveReplicates: 'taufit:save-replicates',
  saveProject: 'taufit:save-project',
  event: 'taufit:event',
  menu: 'taufit:menu',
  request: 'taufit:request',
} as const
