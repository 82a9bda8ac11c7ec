/**
 * Runs the checks on the stocks at the given paths, or counts their cautions on so many simulated ones.
 * A first argument in JSON is the model: checks ['{"family": "state-space"}'] [STOCKS | PATH...]
 */
import { checkStock } from '@main/engine/inference/checks'
import { simulateMessyStock } from '@main/engine/models/state-space/simulate/messy'
import { RandomStream } from '@main/engine/numerics/random'
import { loadStock, readPaths } from '@main/formats'
import { fitSettingsSchema } from '@shared/settings/fit'
import { fishedStock } from '../support/simulated'

const paths = process.argv.slice(2)
const model = paths.at(0)?.startsWith('{') ? JSON.parse(paths.shift()) : {}
const stocks = paths.length === 0 ? 100 : /^\d+$/.test(paths[0]) ? Number(paths.shift()) : 0
const check = (stock, seed = 1) => checkStock(stock, fitSettingsSchema.parse({ model }), { seed })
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

/** For the state-space model, mortality varies in every second one. */
const soundStock = (stream) =>
  model.family === 'state-space'
    ? simulateMessyStock(
        { scenario: 'clean', tau: 0.12 * (stream % 2), years: 12 },
        new RandomStream(7, stream),
      )
    : fishedStock({ years: 25, ages: 6 }, stream)

const cautions: Record<string, number> = {}
for (let stream = 0; stream < stocks; stream++) {
  for (const [name, { status, reading }] of findings(check(soundStock(stream), stream + 1))) {
    cautions[name] = (cautions[name] ?? 0) + Number(status === 'caution')
    if (status === 'caution') console.log(`${stream} ${name}: ${reading}`)
  }
}
for (const [name, count] of Object.entries(cautions)) {
  const error = Math.sqrt((count * (stocks - count)) / stocks) / stocks
  console.log(
    `${name}: ${count} of ${stocks}, ${((100 * count) / stocks).toFixed(1)}% ± ${(100 * error).toFixed(1)}`,
  )
}
