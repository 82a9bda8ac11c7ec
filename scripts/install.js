// Runs `npm ci` unless node_modules already holds what the lockfile lists. This makes `npm start` and
// `npm test` whole commands on a fresh clone, as no way of joining two works in every shell.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const packagesIn = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {})

// npm writes this record of what it installed only once the packages are all in place.
const installed = packagesIn('node_modules/.package-lock.json')
const isCurrent = Object.entries(packagesIn('package-lock.json')).every(([path, { version, optional }]) =>
  path in installed ? installed[path].version === version : path === '' || optional,
)

if (!isCurrent) {
  const npm = [process.env.npm_execpath, 'ci', '--include=dev']
  process.exit(spawnSync(process.execPath, npm, { stdio: 'inherit' }).status ?? 1)
}
