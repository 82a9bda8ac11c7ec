// Runs the named steps of the build. A step is skipped if no file of the checkout, its own results included, has
// changed since it last ran.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'

const STAMPS = '.cache/build'
/** Whatever is not named here counts as a source, so that a new kind of source cannot leave the build stale. */
const NOT_SOURCES =
  /^(\.cache|\.git|\.node|node_modules|out|release|test-results|tests\/.*\.ts|electron\.vite\.config\..*\.mjs)$/
/** npm's record of what it installed stands for all of node_modules. */
const INSTALLED = 'node_modules/.package-lock.json'

function filesIn(path, leftOut) {
  if (leftOut?.test(path)) return []
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return [[path, stats?.size, stats?.mtimeMs, stats?.ctimeMs]]
  return readdirSync(path).flatMap((name) => filesIn(path === '.' ? name : `${path}/${name}`, leftOut))
}

const isKernel = ([path]) => path.endsWith('.wasm')
const installed = () => [INSTALLED, statSync(INSTALLED, { throwIfNoEntry: false })?.mtimeMs]
const checkout = () => [...filesIn('.', NOT_SOURCES), installed()]
const sources = () => checkout().filter((file) => !isKernel(file))
const built = (...folders) => folders.flatMap((folder) => filesIn(`out/${folder}`))

const STEPS = {
  kernels: {
    // The run is too short to repay V8's last compilers.
    args: ['--liftoff-only', '--max-opt=2', 'scripts/build-kernels.js'],
    inputs: sources,
    outputs: () => checkout().filter(isKernel),
  },
  bundles: {
    args: ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn'],
    inputs: checkout,
    outputs: () => built('main', 'preload', 'renderer'),
  },
  types: {
    args: ['scripts/build-types.js'],
    inputs: sources,
    outputs: () => built('types'),
  },
}

for (const name of process.argv.slice(2)) {
  const { args, inputs, outputs } = STEPS[name]
  // Taken first, so that a file saved during the step counts as changed.
  const before = [process.version, process.env.NODE_ENV, inputs()]
  const stamp = () =>
    createHash('sha256')
      .update(JSON.stringify([before, outputs()]))
      .digest('hex')
  const file = `${STAMPS}/${name}`
  if (existsSync(file) && readFileSync(file, 'utf8') === stamp()) continue

  rmSync(file, { force: true })
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
  mkdirSync(STAMPS, { recursive: true })
  writeFileSync(file, stamp())
}
