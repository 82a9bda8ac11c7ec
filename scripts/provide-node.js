// In a development checkout on a Node that is too old, borrows a newer one from conda-forge for npm's scripts.
// A user's install is never touched.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, rmSync, symlinkSync } from 'node:fs'
import { resolve } from 'node:path'
import { borrowedNode, nodeIsTooOld, tooOldMessage } from '../bin/node-version.js'

// npm installs from a git URL by running this script in a clone inside its cache.
const inCheckout = existsSync('.git') && !process.cwd().includes('_cacache')

if (nodeIsTooOld && inCheckout) {
  if (spawnSync('micromamba', ['--version']).error) {
    console.error(tooOldMessage)
  } else {
    if (!existsSync(borrowedNode)) {
      const prefix = resolve(borrowedNode, '../..')
      execFileSync('micromamba', ['create', '-qy', '-p', prefix, '-c', 'conda-forge', 'nodejs=24.16.0'])
    }
    rmSync('node_modules/.bin/node', { force: true })
    symlinkSync(borrowedNode, 'node_modules/.bin/node')
  }
}
