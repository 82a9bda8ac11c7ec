import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { posix, win32 } from 'node:path'

const FILE = ['Taufit', 'store', 'taufit.sqlite']

/** Roaming app data is copied between computers, or lies on a network drive, and SQLite is safe in neither. */
function windowsStorePath(env: NodeJS.ProcessEnv, home: string): string {
  const local = win32.join(env.LOCALAPPDATA || win32.join(home, 'AppData', 'Local'), ...FILE)
  const roaming = win32.join(env.APPDATA || win32.join(home, 'AppData', 'Roaming'), ...FILE)
  return !existsSync(local) && existsSync(roaming) ? roaming : local
}

/** The store that the app and the command line share. */
export function defaultStorePath(
  platform: NodeJS.Platform = process.platform,
  env: NodeJS.ProcessEnv = process.env,
  home: string = homedir(),
): string {
  if (platform === 'win32') return windowsStorePath(env, home)
  if (platform === 'darwin') return posix.join(home, 'Library', 'Application Support', ...FILE)
  return posix.join(env.XDG_CONFIG_HOME || posix.join(home, '.config'), ...FILE)
}
