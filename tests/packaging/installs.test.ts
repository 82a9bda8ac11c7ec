/** Installs outside the checkout, and runs the result on this Node and on those in TAUFIT_OTHER_NODES. */
import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, readdirSync } from 'node:fs'
import { delimiter, join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test, vi } from 'vitest'
import { scratchFolder } from '../hosts/scratch'
import { CHECKOUT, expectWorking } from './expect-working'

const NODES = [process.execPath, ...(process.env.TAUFIT_OTHER_NODES?.split(delimiter) ?? [])]
const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--no-audit', '--no-fund', '--prefer-offline'], { cwd, stdio: 'pipe' })

const SOURCES = {
  'npm pack'(folder) {
    // Packing builds, which in the checkout would pull the build from under the other tests.
    const copy = scratchFolder()
    const leftOut = ['.cache', '.git', '.node', 'node_modules', 'release', 'test-results']
    const filter = (path) => !leftOut.includes(relative(CHECKOUT, path))
    cpSync(CHECKOUT, copy, { recursive: true, filter })
    npm(copy, 'pkg', 'delete', 'scripts.prepare')
    npm(copy, 'pack', '--pack-destination', folder)
    return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`
  },
  'a git URL': () => `git+${pathToFileURL(CHECKOUT).href}`,
}

function isTooOld(node) {
  const [major, minor] = execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }).split('.')
  return Number(major) * 1000 + Number(minor) < 22_014
}

test.for(Object.keys(SOURCES))(
  'installed from %s, taufit works or asks for a newer Node',
  { timeout: 600_000 },
  async (source, context) => {
    context.skip(process.platform !== 'linux', "elsewhere, a bare `taufit` would open the user's own browser")
    context.skip(source === 'a git URL' && !existsSync(join(CHECKOUT, '.git')), 'this is not a clone')
    // An install must not need node-gyp, and with no Python it fails if it does.
    vi.stubEnv('NODE_GYP_FORCE_PYTHON', join(CHECKOUT, 'no-python'))
    // With no display, the app is served and nothing is opened or downloaded.
    for (const name of ['DISPLAY', 'WAYLAND_DISPLAY']) vi.stubEnv(name, '')
    const folder = scratchFolder({ 'package.json': '{}' })
    npm(folder, 'install', SOURCES[source](folder))

    for (const node of NODES) {
      const command = [node, join(folder, 'node_modules/.bin/taufit')]
      if (isTooOld(node)) {
        const stderr = expect.stringMatching(/^Taufit needs Node 22\.14 or later; this is Node [\d.]+\.\n$/)
        expect(spawnSync(node, command.slice(1), { encoding: 'utf8' })).toMatchObject({ status: 1, stderr })
      } else await expectWorking(context, command, command)
    }
  },
)
