// better-sqlite3 needs Node-API 10 (Node 22.14). In a development checkout on an older Node,
// borrow a newer one from conda-forge for npm's scripts. A user's install is never touched.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, rmSync, symlinkSync } from 'node:fs'
import { resolve } from 'node:path'

const nodeIsTooOld = Number(process.versions.napi) < 10
// npm installs from a git URL by running this script in a clone inside its cache.
const inCheckout = existsSync('.git') && !process.cwd().includes('_cacache')

if (nodeIsTooOld && inCheckout) {
  if (spawnSync('micromamba', ['--version']).error) {
    console.error(`Taufit needs Node 22.14 or later; this is Node ${process.versions.node}.`)
  } else {
    const prefix = resolve('.node')
    const node = resolve(prefix, 'bin/node')
    if (!existsSync(node)) {
      execFileSync('micromamba', ['create', '-qy', '-p', prefix, '-c', 'conda-forge', 'nodejs=24.16.0'])
    }
    rmSync('node_modules/.bin/node', { force: true })
    symlinkSync(node, 'node_modules/.bin/node')
  }
}
