import { createHash } from 'node:crypto'
import { mkdirSync, renameSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { build, type Plugin, type Rolldown } from 'vite'
import { alias } from '../../aliases.config.js'
import manifest from '../../package.json' with { type: 'json' }

const SUFFIX = '?modulePath'
const FOLDER = join(import.meta.dirname, '../../test-results/bundles')

/** Gives tests electron-vite's `?modulePath` import: the path of a bundle that a thread or process can run. */
export function modulePath(): Plugin {
  return {
    name: 'module-path',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return null
      const entry = id.slice(0, -SUFFIX.length)
      const { output } = (await build({
        configFile: false,
        logLevel: 'error',
        resolve: { alias },
        plugins: [modulePath()],
        // As in the product. Loading the packages file by file would double the cost of starting a thread.
        ssr: { noExternal: true, external: Object.keys(manifest.dependencies) },
        build: { ssr: entry, write: false, rolldownOptions: { output: { codeSplitting: false } } },
      })) as Rolldown.RolldownOutput
      const name = `${basename(entry, '.ts')}-${createHash('sha256').update(entry).digest('hex').slice(0, 8)}.mjs`
      const path = join(FOLDER, name)
      // A test that is already running may be reading the bundle.
      mkdirSync(FOLDER, { recursive: true })
      writeFileSync(`${path}.${process.pid}`, output[0].code)
      renameSync(`${path}.${process.pid}`, path)
      return `export default ${JSON.stringify(path)}`
    },
  }
}
