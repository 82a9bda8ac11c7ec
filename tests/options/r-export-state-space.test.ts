import { RandomStream } from '@main/engine/numerics/random'
import { writeLowestoft } from '@main/formats'
import { readSamConfiguration } from '@shared/settings/state-space/read-sam'
import { completeStructure } from '@shared/settings/state-space/defaults'
import { unzipSync } from 'fflate'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { simulateAssessment } from '../../scripts/example-assessment'
import { needProgram, R_ENV, runProgram } from '../support/programs'
import { decoded, problemOf, testService } from '../support/service'
import { temporaryStore } from '../support/temporary-store'
import { createFrom } from './support'

const [SPRING, AUTUMN, EGGS, SONAR] = ['Tórshavn "); stop(1) #', 'NA', 'Egg survey', 'Sonar']
const SEALS = 'seals\\'
const _ = null

/** It has two biomass indices, a covariate, gaps, and a first-year cohort that is never seen. */
function oddStock() {
  const { stock, truth } = simulateAssessment(14, new RandomStream(1, 0))
  const isUnseen = ({ year, age }) => year - age === truth[0].year - 6 || (year === 2018 && age === 3)
  const thinned = (table) => ({
    ...table,
    cells: table.cells.map((cell) => (isUnseen(cell) ? { ...cell, value: 0 } : cell)),
  })
  const [spring, autumn, eggs] = stock.surveys
  const sonar = {
    ...eggs,
    timing: 0.6,
    cells: eggs.cells.map((cell, t) => ({ ...cell, value: cell.value * (2 + Math.sin(t) / 3) })),
  }
  const values = truth.map(({ year }, t) => ({ year, value: Math.sin(1.3 * t) }))
  return {
    ...stock,
    catch: thinned(stock.catch),
    surveys: [thinned(spring), thinned(autumn), eggs, sonar].map((survey, k) => ({
      ...survey,
      name: [SPRING, AUTUMN, EGGS, SONAR][k],
    })),
    configurations: undefined,
    covariates: { source: { file: 'covariates.csv' }, series: [{ name: SEALS, values }] },
  }
}

const MODELS = {
  'by age': {
    byAge: true,
    ar1: true,
    varyingAges: [2, 4],
    catchYearEffects: true,
    drift: [SPRING, EGGS],
    fix: { tau: 0.1, rho: 0.4, rhoAge: 0.6, eta: { [SPRING]: 0.05, catch: 0.03 }, omega: 0.1 },
    leaveOut: [
      { year: [2014, 2015] },
      { survey: 'catch', year: 2020, age: 2 },
      { survey: AUTUMN, cohort: 2012 },
    ],
    structure: {
      recruitment: 'beverton-holt',
      fSdGroups: [0, 0, 1, 1, 1, 1, 1, 1],
      catchScaling: [2016, 2017].map((year) => ({ year, groups: [_, 0, 0, 1, 1, 1, 1, 1] })),
      fleets: {
        [SPRING]: { errors: 'ar', distanceGroups: [0, 0, 1, 1, 1, _, _, _], plusGroup: true },
        [AUTUMN]: { powerGroups: [0, _, _, _, _, _, _, _] },
        [SONAR]: { measures: 'fishable-biomass' },
      },
    },
  },
  additive: {
    deviations: 'additive',
    fix: {
      tau: 0.05,
      mLevel: 1.2,
      omega: { [AUTUMN]: 0 },
      sdN: [{ age: 5, value: 0.1 }],
      q: [{ survey: SPRING, age: 2, value: 0.007 }],
    },
    leaveOut: [{ survey: SPRING, age: [1, 6] }],
    structure: {
      recruitment: 'mean',
      recruitmentBreaks: [2017],
      fCorrelation: 'equal',
      fGroups: [_, 0, 1, 2, 2, 2, 2, 2],
      fleets: {
        [SPRING]: { errors: 'unstructured' },
        [EGGS]: { measures: 'total-number' },
        [SONAR]: { measures: 'total-biomass' },
      },
    },
  },
  'no plus group': {
    preset: 'assessment',
    fix: { sdN: 0.3, recruitCrowding: 1e-5 },
    leaveOut: [{ survey: AUTUMN }],
    structure: { recruitment: 'ricker', fCorrelation: 'none', fleets: { catch: { plusGroup: false } } },
  },
  assessment: { preset: 'assessment', fix: { sdN: [{ age: 2, value: 0.1 }] } },
}

async function fitted(service, stockId, model) {
  const run = await service.call('fits.run', { stockId, settings: { model }, profile: false })
  return { ...run, target: { runId: run.id } }
}

// R is slow to start, so one session does every case.
test(
  'TMB finds the log-likelihood and series of a fit, with every option',
  { timeout: 900_000 },
  async (context) => {
    needProgram(context, 'R with TMB', ['Rscript', '-e', 'find.package("TMB")'])
    const service = testService()
    const { id } = await createFrom(service, writeLowestoft(oddStock()))
    const root = dirname(temporaryStore())
    const results = []
    for (const [name, model] of Object.entries(MODELS)) {
      const { result, target } = await fitted(service, id, { family: 'state-space', ...model })
      results.push(result)
      for (const folder of ['data', 'stock']) mkdirSync(join(root, name, folder), { recursive: true })
      for (const [file, bytes] of Object.entries(
        unzipSync(decoded(await service.call('r.export', { target }))),
      ))
        writeFileSync(join(root, name, file), bytes)
    }
    expect(results[0].tau).toBeCloseTo(0.1)
    expect(results[0].warnings.map(({ code }) => code)).toContain('unseen-cohort')

    const script = `
    options(taufit.flags = "-O0 -g0")
    own_start <- TRUE
    source("assessment/reproduce.R")
    for (case in commandArgs(TRUE)) {
      for (name in c("settings.R", "taufit.R")) source(file.path(case, name))
      tables <- read_tables(file.path(case, "data"), model)
      theirs <- at_taufit(lay_out(tables, model), taufit)
      cat("found", format(headline(theirs, taufit), digits = 12), sum(theirs$parameters$free), "\\n")
    }
    tables$seen$value[1] <- 2 * tables$seen$value[1]
    cat("changed data agree:", agrees(at_taufit(lay_out(tables, model), taufit), taufit))`
    writeFileSync(join(root, 'check.R'), script)
    const printed = runProgram(context, 'Rscript', ['check.R', ...Object.keys(MODELS)], root, R_ENV)
    expect(printed).toMatch(/own start +-?\d.*\s+series is[^]*Reproduced/)
    expect(printed).toContain('changed data agree: FALSE')
    const found = [...printed.matchAll(/^found (.*)/gm)].map(([, numbers]) =>
      numbers.trim().split(/ +/).map(Number),
    )
    expect(found).toEqual(
      results.map(({ logLik, tau, parameterCount }) => [
        expect.closeTo(logLik, 4),
        expect.closeTo(tau, 6),
        expect.closeTo(0, 4),
        parameterCount,
      ]),
    )
  },
)

test('a fit’s SAM configuration reads back as its structure, and a cohort fit has none', async () => {
  const service = testService()
  const { id, stock } = await createFrom(service, writeLowestoft(oddStock()))
  const { structure } = MODELS.additive
  const { result, target } = await fitted(service, id, {
    family: 'state-space',
    preset: 'assessment',
    structure,
  })
  const file = await service.call('r.samConfiguration', { target })
  const text = decoded(file).toString()
  expect(completeStructure(readSamConfiguration({ file: file.name, text }, stock), stock)).toEqual({
    ...result.model.structure,
    file: file.name,
  })
  expect(
    Buffer.from(unzipSync(decoded(await service.call('r.export', { target })))['sam.cfg']).toString(),
  ).toBe(text)

  const cohort = await fitted(service, id, {})
  expect(await problemOf(service, 'r.samConfiguration', { target: cohort.target })).toMatchObject({
    code: 'state-space-model-only',
  })
})
