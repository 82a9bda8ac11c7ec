import { execFileSync } from 'node:child_process'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { referenceFits } from '../support/reference-fits'

const ROOT = resolve(import.meta.dirname, '../..')

/** A project that has the built package and none of its dependencies. */
function project() {
  if (!existsSync(join(ROOT, 'out/types')))
    execFileSync(process.execPath, [join(ROOT, 'scripts/build-types.js')])
  const folder = mkdtempSync(join(tmpdir(), 'taufit-package-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  const installed = join(folder, 'node_modules/taufit')
  for (const path of ['package.json', 'out/main', 'out/types']) {
    mkdirSync(dirname(join(installed, path)), { recursive: true })
    cpSync(join(ROOT, path), join(installed, path), { recursive: true })
  }
  symlinkSync(join(ROOT, 'tests/fixtures/reference/fished'), join(folder, 'my-stock'), 'junction')
  return folder
}

test("the manual's scripts type-check and run against the built package", () => {
  const cwd = project()
  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' })
  const manual = readFileSync(join(ROOT, 'docs/library.md'), 'utf8')
  const [fit, minimise] = [...manual.matchAll(/```ts\r?\n([^]*?)```/g)].map(([, script]) => script)
  const misuse = `import { fitStock, optimise, type Stock } from 'taufit'
    declare const stock: Stock
    // @ts-expect-error
    fitStock(stock, { outer: 'magic' })
    // @ts-expect-error
    optimise({ start: [0] }, { method: 'bfgs' })`
  const files = Object.entries({ fit, minimise, misuse }).map(([name, script]) => {
    writeFileSync(join(cwd, `${name}.mts`), script)
    return `${name}.mts`
  })
  node(
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    ...files,
  )

  const { tau } = referenceFits.find(({ name }) => name === 'fished').expected
  expect(node('fit.mjs').trim()).toBe(`true ${tau.toFixed(3)}`)
  // The mean, and the standard deviation with divisor n.
  expect(node('minimise.mjs').trim()).toBe('converged 5.000 2.000')
})
