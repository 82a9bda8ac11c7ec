import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { posix, win32 } from 'node:path'

const FILE = ['Taufit', 'store', 'taufit.sqlite']

/**
 * The store goes in local app data, unless only the roaming folder has one already. Roaming data are copied between
 * computers or lie on a network drive, and SQLite is safe in neither case.
 */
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
