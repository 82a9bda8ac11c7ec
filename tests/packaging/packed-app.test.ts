/** electron-builder packs the app round a stub in Electron's place, and Node runs what it packed. */
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../hosts/scratch'
import { CHECKOUT, expectWorking } from './expect-working'

/** How Electron's binary marks its fuses: a sentinel, the version, the count, and then a digit for each. */
const FUSE_HEADER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08'

test('the packed app has its workers, SQLite, fonts and examples', { timeout: 600_000 }, async (context) => {
  context.skip(process.platform !== 'linux', 'the stand-in has the layout of Electron for Linux')
  const folder = scratchFolder({
    'electron/electron': `${FUSE_HEADER}10110001`,
    'electron/resources/default_app.asar': '',
  })
  const config = [`electronDist=${folder}/electron`, `directories.output=${folder}`]
  const args = ['electron-builder', '--linux', '--dir', ...config.map((setting) => `--config.${setting}`)]
  const { status, stdout } = spawnSync('npx', args, { cwd: CHECKOUT, encoding: 'utf8' })
  expect(status, stdout).toBe(0)

  const app = join(folder, `linux${process.arch === 'x64' ? '' : `-${process.arch}`}-unpacked/resources/app`)
  expect(readFileSync(join(app, '../../taufit-desktop'), 'latin1')).toBe(`${FUSE_HEADER}00000000`)
  const { main } = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'))
  const has = (path) => existsSync(join(app, path))
  expect([main, 'out/preload/index.cjs', 'resources/icons/icon.png'].filter((path) => !has(path))).toEqual([])
  expect(['node_modules/electron', 'node_modules/vite', 'src-main', 'tests'].filter(has)).toEqual([])

  const command = [process.execPath, join(app, 'out/main/cli.js')]
  await expectWorking(context, command, [...command, 'serve'])
})
