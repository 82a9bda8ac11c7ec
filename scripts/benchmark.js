// Bundles tests/benchmarks/NAME.ts as the product is bundled, and runs it: node scripts/benchmark.js NAME [ARGS]
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { build } from 'vite'
import { alias } from '../aliases.config.js'
import { borrowedNode, nodeIsTooOld, tooOldMessage } from '../bin/node-version.js'

if (nodeIsTooOld && !existsSync(borrowedNode)) {
  console.error(tooOldMessage)
  process.exit(1)
}

const [name, ...args] = process.argv.slice(2)
const outDir = resolve('test-results/benchmarks', name)
await build({
  configFile: false,
  logLevel: 'warn',
  resolve: { alias },
  build: { ssr: `tests/benchmarks/${name}.ts`, outDir },
})
const options = [...process.execArgv, resolve(outDir, `${name}.js`), ...args]
const node = nodeIsTooOld ? borrowedNode : process.execPath
process.exit(spawnSync(node, options, { stdio: 'inherit' }).status ?? 1)
