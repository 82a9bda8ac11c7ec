/** Runs the checks on the stocks at the given paths, or counts their cautions on simulated ones. A first argument in JSON is the model. */
import { checkStock } from '@main/engine/inference/checks'
import { loadStock, readPaths } from '@main/formats'
import { fitSettingsSchema } from '@shared/settings/fit'
import { fishedStock } from '../support/simulated'

const STOCKS = 100
const paths = process.argv.slice(2)
const model = paths.at(0)?.startsWith('{') ? JSON.parse(paths.shift()) : {}
const check = (stock) => checkStock(stock, fitSettingsSchema.parse({ model }), { seed: 1 })
const findings = (checks) =>
  Object.entries<{ status: string; reading: string }>(checks).filter(([, one]) => one.status)

for (const path of paths) {
  const { stock } = await loadStock(await readPaths([path]), {})
  if (!stock?.surveys.length) {
    console.log(`\n${path} has no survey that can be read without choices.`)
    continue
  }
  const checks = check(stock)
  console.log(`\n${path}: ${checks.seconds.toFixed(1)} s`)
  for (const [name, { status, reading }] of findings(checks)) console.log(`  ${name}: ${status}. ${reading}`)
}

if (paths.length === 0) {
  const cautions = {}
  for (let stream = 0; stream < STOCKS; stream++) {
    for (const [name, { status }] of findings(check(fishedStock({ years: 25, ages: 6 }, stream)))) {
      cautions[name] = (cautions[name] ?? 0) + Number(status === 'caution')
    }
  }
  console.log(`Cautions in ${STOCKS} simulated stocks:`, cautions)
}
