/** electron-builder packs the app round an empty file in Electron's place, and Node runs what it packed. */
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../hosts/scratch'
import { CHECKOUT, expectWorking } from './expect-working'

test('the packed app has its workers, SQLite, fonts and examples', async (context) => {
  context.skip(process.platform !== 'linux', 'the stand-in has the layout of Electron for Linux')
  const folder = scratchFolder({
    'electron/electron': '',
    'electron/resources/default_app.asar': '',
  })
  const config = [`electronDist=${folder}/electron`, `directories.output=${folder}`, 'electronFuses=null']
  const args = ['electron-builder', '--linux', '--dir', ...config.map((setting) => `--config.${setting}`)]
  execFileSync('npx', args, { cwd: CHECKOUT })

  const app = join(folder, `linux${process.arch === 'x64' ? '' : `-${process.arch}`}-unpacked/resources/app`)
  const { main } = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'))
  const has = (path) => existsSync(join(app, path))
  expect([main, 'out/preload/index.cjs', 'resources/icons/icon.png'].filter((path) => !has(path))).toEqual([])
  expect(['node_modules/electron', 'node_modules/vite', 'src-main', 'tests'].filter(has)).toEqual([])

  const command = [process.execPath, join(app, 'out/main/cli.js')]
  await expectWorking(context, command, [...command, 'serve'])
})
