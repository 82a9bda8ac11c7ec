import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { version } from '../../package.json'

export const appVersion: string = version

/** This module lies at different depths in the source and in the build. */
function packageRoot(folder: string = import.meta.dirname): string {
  const isRoot = existsSync(join(folder, 'package.json')) || dirname(folder) === folder
  return isRoot ? folder : packageRoot(dirname(folder))
}

export function resourcePath(...parts: string[]): string {
  return join(packageRoot(), 'resources', ...parts)
}
