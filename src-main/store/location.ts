import { homedir } from 'node:os'
import { posix, win32 } from 'node:path'

/** In a subfolder of what Electron calls `userData`, so that the app and the command line share one store. */
export function defaultStorePath(
  platform: NodeJS.Platform = process.platform,
  env: NodeJS.ProcessEnv = process.env,
  home: string = homedir(),
): string {
  const file = ['Taufit', 'store', 'taufit.sqlite']
  if (platform === 'win32') return win32.join(env.APPDATA || win32.join(home, 'AppData', 'Roaming'), ...file)
  if (platform === 'darwin') return posix.join(home, 'Library', 'Application Support', ...file)
  return posix.join(env.XDG_CONFIG_HOME || posix.join(home, '.config'), ...file)
}
