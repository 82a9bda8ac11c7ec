// better-sqlite3 comes built, and its package.json says `"gypfile": false`. npm 10.9 and 11.13 look for that in
// the lockfile instead, and otherwise run node-gyp, which needs Python and a compiler. npm drops the line
// whenever it writes the lockfile, so this puts it back.
import { readFileSync, writeFileSync } from 'node:fs'

const lockfile = JSON.parse(readFileSync('package-lock.json', 'utf8'))
const entry = lockfile.packages['node_modules/better-sqlite3']

// `npm ci` never writes the lockfile, so if the line is missing then, it was committed that way. It is left
// missing, so that the test for it fails.
if (entry.gypfile !== false && process.env.npm_command !== 'ci') {
  entry.gypfile = false
  writeFileSync('package-lock.json', `${JSON.stringify(lockfile, null, 2)}\n`)
}
