import { rLiteral, RVector } from '@main/export/r/literal'
import { readPaths } from '@main/formats'
import { unzipSync } from 'fflate'
import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { needProgram, R_ENV } from '../support/programs'
import { needRealData, realDataFolder } from '../support/real-data'
import { createStock, decoded, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'
import { createFrom, stockWithCovariates, storeStock, yearOf } from './support'

const NAMES = ['A "quoted" \\n name', 'NA', "Tórshavn 🐟 \"); stop('x') #"]
const COVARIATES = ['sea `warmth`', 'seals\\']

const createOddStock = (service) => storeStock(service, stockWithCovariates(NAMES, COVARIATES), NAMES[0])

/** Fits the stock, and writes its export to a folder. */
async function exported(create, model) {
  const service = testService()
  const { id: stockId } = await create(service)
  const run = await service.call('fits.run', { stockId, settings: { model }, profile: false })
  const files = unzipSync(decoded(await service.call('r.export', { target: { runId: run.id } })))
  const folder = join(dirname(temporaryStore()), 'a folder')
  for (const name of ['data', 'stock']) mkdirSync(join(folder, name), { recursive: true })
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes)
  return { folder, files, result: run.result }
}

test('text becomes an R string, and one value a vector', () => {
  expect(rLiteral({ a: 'q"\\ø\n🐟', b: new RVector([1, Infinity]), c: undefined, d: [true] })).toBe(
    String.raw`list(a = "q\"\\\U{f8}\U{a}\U{1f41f}", b = c(1, Inf), d = list(TRUE))`,
  )
})

test('what R reads of an export is plain ASCII, and its tables hold no names', async () => {
  const { files } = await exported(createOddStock, {})
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(['reproduce.R', 'cohort.cpp', 'data/covariates.csv']),
  )
  for (const [, bytes] of Object.entries(files).filter(([name]) => !name.startsWith('stock/')))
    expect(bytes.every((byte) => byte < 127)).toBe(true)
  expect(Buffer.from(files['data/survey.csv']).toString()).toMatch(
    /^survey,year,age,timing,index\n[\d.,e\n+-]+$/,
  )
})

describe('in R', { timeout: 900_000 }, () => {
  const needR = (context) => needProgram(context, 'R with TMB', ['Rscript', '-e', 'find.package("TMB")'])
  const runR = (folder) =>
    spawnSync('Rscript', [join(folder, 'reproduce.R')], { encoding: 'utf8', env: R_ENV })

  /** TMB must get there by itself, with no help from Taufit's estimates. */
  async function expectReproduced(create, model) {
    const { folder, result } = await exported(create, model)
    const { status, stdout, stderr } = runR(folder)
    expect(status, stdout + stderr).toBe(0)
    const [logLik, tau] = /own start +(\S+) +(\S+)/.exec(stdout).slice(1).map(Number)
    expect(logLik, stdout).toBeCloseTo(result.logLik, 3)
    expect(tau, stdout).toBeCloseTo(result.tau, 3)
    return { folder, stdout }
  }

  test.for([
    ['nssh-2018', {}],
    ['nssh-2018', { likelihood: 'reml', tieQFrom: 8 }],
    ['north-sea-herring', {}],
  ])('%s is reproduced with %j', async ([stock, model], context) => {
    needR(context)
    needRealData(context)
    const files = await readPaths([join(realDataFolder, 'lowestoft', stock)])
    await expectReproduced((service) => createFrom(service, files), model)
  })

  const year = (offset) => yearOf(stockWithCovariates(), offset)
  const everything = {
    catchTiming: 0.3,
    ar1: true,
    tieQFrom: { [NAMES[0]]: 4, [NAMES[2]]: 5 },
    leaveOut: [
      { year: [year(3), year(4)] },
      { survey: NAMES[1], age: 1 },
      { survey: NAMES[2], year: year(9), age: 2 },
    ],
    fix: {
      M: 0.05,
      beta: { [COVARIATES[1]]: 0.02 },
      sigma: { [NAMES[1]]: 0.25 },
      omega: { [NAMES[2]]: 0.15 },
      q: [{ survey: NAMES[0], age: 5, value: 1e-3 }],
      size: [{ cohort: year(5), value: 5000 }],
    },
  }
  test.for(
    Object.entries({
      'every option': everything,
      'every option under REML': { ...everything, likelihood: 'reml' },
      'τ and ρ fixed, and a survey left out': {
        fix: { tau: 0.1, rho: 0.5, sigma: 0.2 },
        sigma: 'common',
        leaveOut: [{ survey: NAMES[0] }],
      },
    }),
  )('%s is reproduced, and names stay text', async ([, model], context) => {
    needR(context)
    expect((await expectReproduced(createOddStock, model)).stdout).toContain(NAMES[0])
  })

  test.for([
    ['paper-no-catch', { preset: 'paper' }],
    ['paper-with-catch', { preset: 'paper', likelihood: 'reml' }],
    ['fished', { estimateM: true, likelihood: 'reml' }],
  ])('%s is reproduced with %j', async ([stock, model], context) => {
    needR(context)
    await expectReproduced((service) => createStock(service, stock, stock), model)
  })

  test('a changed index is caught', async (context) => {
    needR(context)
    const { folder } = await exported(createOddStock, {})
    const survey = join(folder, 'data/survey.csv')
    writeFileSync(survey, readFileSync(survey, 'utf8').replace(/,[^,]+\n$/, ',1\n'))
    expect(runR(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('Not reproduced') })
  })
})
