import { loadStock, readPaths } from '@main/formats'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { needRealData, realDataFolder } from '../../support/real-data'
import { fit } from './support'

const shared = (path) => join(realDataFolder, '..', path)
const isPresent = existsSync(realDataFolder)
const references = isPresent
  ? JSON.parse(readFileSync(shared('reference/state-space.json'), 'utf8'))
  : [{ name: 'each reference' }]
/** Its reference lies on a spike of the Laplace approximation, where the gradient is far from 0. */
const ON_A_SPIKE = 'yellowtail-south-by-age'

async function stockOf({ folder, config }) {
  const { stock } = await loadStock(await readPaths([shared(folder)]), {})
  const configurations = config ? [{ file: config, text: readFileSync(shared(config), 'latin1') }] : []
  return { ...stock, configurations }
}

const byYear = (series, valueOf = ({ estimate }) => estimate) =>
  Object.fromEntries(series.map((row) => [row.year, valueOf(row)]))

function expectShares(actual, expected, share, label) {
  expect(Object.keys(actual), label).toEqual(Object.keys(expected))
  for (const [year, value] of Object.entries(expected))
    expect(Math.abs(actual[year] / value - 1), `${label} in ${year}`).toBeLessThan(share)
}

describe('agreement with SAM and TMB', () => {
  test.for(references.filter(({ name }) => name !== ON_A_SPIKE))('$name', async (reference, context) => {
    needRealData(context)
    const { expected, model, config } = reference
    const result = fit(await stockOf(reference), model)
    expect(result).toMatchObject({ converged: true, identified: true, observations: expected.observations })
    const near = (actual, wanted, tolerance, label) =>
      expect(Math.abs(actual - wanted), label).toBeLessThan(tolerance)
    const isPlain = 'samLogLik' in expected
    near(result.logLik, expected.logLik, isPlain ? 0.005 : 0.05, 'logLik')
    for (const key of ['ssb', 'recruits', ...(config ? ['meanF'] : [])])
      expectShares(byYear(result[key]), expected[key], isPlain ? 0.005 : 0.02, key)
    if (isPlain) {
      const errors = byYear(result.ssb, ({ estimate, high }) => Math.log(high / estimate) / 1.96)
      expectShares(errors, expected.ssbLogSe, 0.03, 'the standard error of log SSB')
    }
    for (const [key, tolerance] of Object.entries({ tau: 0.01, likelihoodRatio: 0.1, rho: 0.03 }))
      if (key in expected) near(result[key], expected[key], tolerance, key)
    if ('mLevel' in expected) near(Math.log(result.mLevel), Math.log(expected.mLevel), 0.03, 'log L')
    for (const [year, value] of Object.entries(expected.epsilon ?? {}))
      near(result.epsilon[year], value, 0.01, `ε in ${year}`)
  })

  test('a fit that passes over a spike says where it is', async (context) => {
    needRealData(context)
    const reference = references.find(({ name }) => name === ON_A_SPIKE)
    const { converged, warnings, rho } = fit(await stockOf(reference), reference.model)
    expect(converged).toBe(true)
    const { message } = warnings.find(({ code }) => code === 'approximation-fails')
    const [, rhoOfSpike] = /near τ = [\d.]+ and ρ = (-?[\d.]+\d)/.exec(message)
    expect(Math.abs(rhoOfSpike - reference.expected.rho)).toBeLessThan(Math.abs(rhoOfSpike - rho))
  })
})

test.for(['gulf-of-maine-cod', 'pollock', 'yellowtail-cape-cod', 'yellowtail-south'])(
  "%s gives its working group's SSB",
  async (name, context) => {
    needRealData(context)
    const { stock } = await loadStock(await readPaths([join(realDataFolder, 'assessments', name)]), {})
    const [, ...lines] = readFileSync(join(realDataFolder, `published/${name}.csv`), 'utf8')
      .trim()
      .split('\n')
    const published = Object.fromEntries(
      lines.map((line) => line.split(',').map(Number)).map((row) => [row[0], row[4]]),
    )
    expectShares(byYear(fit(stock, { preset: 'assessment' }).ssb), published, 0.005, 'SSB')
  },
)

test('the default model converges on every real stock with a known mortality', async (context) => {
  needRealData(context)
  const paths = ['assessments', 'lowestoft', 'csv', 'asap', 'xlsx'].flatMap((folder) =>
    readdirSync(join(realDataFolder, folder)).map((name) => join(folder, name)),
  )
  const fitted = []
  for (const path of paths) {
    const { stock } = await loadStock(await readPaths([join(realDataFolder, path)]), {})
    if (!stock?.mortality) continue
    fitted.push(path)
    expect(fit(stock, { structure: {} }).converged, path).toBe(true)
  }
  expect(fitted.length).toBeGreaterThan(20)
})
