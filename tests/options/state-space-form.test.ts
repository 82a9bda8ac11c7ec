import { modelOf } from '@main/engine/models/model'
import { parseWith } from '@shared/parse'
import { planDesignSchema } from '@shared/settings/plan'
import { completeStructure } from '@shared/settings/state-space/defaults'
import { writeSamConfiguration } from '@shared/settings/state-space/write-sam'
import { expect, test } from 'vitest'
import { openingModel, whyNoStateSpace } from '../../src-renderer/screens/fit/families'
import { MORTALITY_FIELDS, withAddition, withPreset } from '../../src-renderer/screens/state-space/additions'
import {
  regrouped,
  SHARED_PARAMETERS,
  withErrors,
  withScaledYears,
} from '../../src-renderer/screens/state-space/sharing'
import {
  shownStructure,
  withConfiguration,
  withDefaultStructure,
  withEditedStructure,
} from '../../src-renderer/screens/state-space/structure-source'
import { useCellSelection } from '../../src-renderer/screens/state-space/use-cell-selection'
import { testService, nextEvent } from '../support/service'
import { fishedStock, paperStockWithCatches, tableOf } from '../support/simulated'
import { storeStock, yearOf } from './support'

const family = 'state-space'
const stock = fishedStock()
const plain = completeStructure({}, stock)
const [survey] = stock.surveys.map(({ name }) => name)
const configuration = (file, changes = {}) => ({
  file,
  text: writeSamConfiguration({ ...plain, ...changes }, stock),
})
const mortalityOf = (valueAt) => tableOf(stock.catch.cells.map((cell) => ({ ...cell, value: valueAt(cell) })))

test.for([
  [{ mortality: null }, 'known natural mortality'],
  [{ mortality: 0 }, 'known natural mortality'],
  [{ mortality: mortalityOf(({ age }) => (age === 2 ? 0 : 0.2)) }, 'known natural mortality'],
  [{ surveys: stock.surveys.map((one) => ({ ...one, leftOut: 'off' })) }, 'a survey'],
  [{ ...paperStockWithCatches(0), mortality: 0.2 }, 'by cohort'],
])('a stock that the state-space model refuses opens with the cohort model: case %#', ([changes, why]) => {
  const other = { ...stock, ...changes }
  expect(() => modelOf(other, { family })).toThrow()
  expect(whyNoStateSpace(other)).toContain(why)
  expect(openingModel(other)).toEqual({})
})

test('any other opens with the state-space model', () => {
  for (const mortality of [0.2, mortalityOf(() => 0.3)])
    expect(openingModel({ ...stock, mortality })).toEqual({ family })
})

test('a setting frees only the fixed values that it would contradict', () => {
  const choices = { family, structure: {}, drift: false, fix: { tau: 0.1, rho: 0.5, rhoF: 0.2 } }
  const [deviations] = MORTALITY_FIELDS
  expect(withAddition(choices, deviations, 'additive').fix).toEqual(choices.fix)
  expect(withAddition(choices, deviations, 'none').fix).toEqual({ rhoF: 0.2 })
  expect(withPreset(choices, 'assessment')).toEqual({
    family,
    preset: 'assessment',
    structure: {},
    fix: { rhoF: 0.2 },
  })
  expect(withEditedStructure(choices, stock, { ...plain, fCorrelation: 'none' }).fix).toEqual({
    tau: 0.1,
    rho: 0.5,
  })
})

test('the structure on screen is the one that is fitted, wherever it comes from', () => {
  const [a, b] = [
    configuration('a.cfg', { fCorrelation: 'none' }),
    configuration('b.cfg', { recruitment: 'mean' }),
  ]
  const [one, two] = [[a], [a, b]].map((configurations) => ({ ...stock, configurations }))
  expect(shownStructure({ family }, two)).toBeUndefined()
  expect(withConfiguration({ family, structure: {} }, one, a, false)).toEqual({ family })
  for (const [data, choices, expected] of [
    [one, { family }, { file: 'a.cfg', fCorrelation: 'none' }],
    [one, withDefaultStructure({ family }, one), plain],
    [two, withConfiguration({ family }, two, b, false), { file: 'b.cfg', recruitment: 'mean' }],
  ]) {
    expect(shownStructure(choices, data)).toMatchObject(expected)
    expect(modelOf(data, choices).settings.structure).toEqual(shownStructure(choices, data))
  }
  const edited = withEditedStructure({ family }, one, {
    ...shownStructure({ family }, one),
    meanFAges: [2, 3],
  })
  expect(edited.structure).toMatchObject({ fCorrelation: 'none', meanFAges: [2, 3] })
  expect(edited.structure.file).toBeUndefined()
})

test.for([
  ['fSd', 'sdF'],
  ['nSd', 'sdN'],
  ['q', 'q'],
  ['power', 'power'],
  ['sigma', 'sigma'],
  ['distance', 'distance'],
  ['scale', 'catchScale'],
])('the grid of %s has a cell for each %s that the model can have', ([key, name]) => {
  const parameter = SHARED_PARAMETERS[key]
  const start = withScaledYears(withErrors(plain, stock, survey, 'ar'), [yearOf(stock, 3), yearOf(stock, 4)])
  const cells = parameter
    .rowsOf(start, stock)
    .flatMap(({ isOpen }, row) => isOpen.flatMap((open, column) => (open ? [[row, column]] : [])))
  const countAfter = (how) => {
    const choices = withEditedStructure({ family }, stock, regrouped(start, stock, parameter, cells, how))
    return modelOf(stock, choices)
      .parameters()
      .filter((one) => one.parameter === name).length
  }
  expect(cells.length).toBeGreaterThan(1)
  expect([countAfter('split'), countAfter('join')]).toEqual([cells.length, 1])
  if (parameter.none) expect(countAfter('none')).toBe(0)
})

test('an age that is given an F of its own gets the SD and σ that it then needs', () => {
  const gap = [null, 0, 0, 0, null]
  const start = completeStructure(
    { fGroups: [null, 0, 1, 2, 2], fSdGroups: gap, fleets: { catch: { sigmaGroups: gap } } },
    stock,
  )
  const split = regrouped(
    start,
    stock,
    SHARED_PARAMETERS.f,
    [
      [0, 0],
      [0, 4],
    ],
    'split',
  )
  expect([split.fSdGroups, split.fleets.catch.sigmaGroups]).toEqual([Array(5).fill(0), Array(5).fill(0)])
})

test('a block of cells shrinks back, skips closed cells, and leaves earlier ones selected', () => {
  const selection = useCellSelection(() => [
    [true, true, true],
    [true, false, true],
  ])
  selection.toggle([1, 2])
  selection.toggle([0, 0])
  selection.extendTo([1, 2])
  selection.extendTo([1, 1])
  expect(selection.cells.value).toEqual([
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 2],
  ])
})

test('a plan’s design that names the state-space model is refused for that, and not for its keys', () => {
  const design = { generator: { kind: 'fished' }, model: { family, drift: false } }
  expect(() => parseWith(planDesignSchema, design)).toThrow(
    /^[^\n]*model" names the state-space model, which[^\n]*$/,
  )
})

test('optimisers can be compared on a state-space fit', async () => {
  const service = testService()
  const { id: stockId } = await storeStock(service, stock)
  const model = { family, preset: 'assessment' }
  const run = await service.call('fits.run', { stockId, settings: { model }, profile: false })
  const ended = nextEvent(service, ({ race }) => race && race.status !== 'running')
  await service.call('races.start', {
    on: { stockId, model },
    settings: { methods: ['bfgs'], trials: 1 },
    workers: 1,
  })
  await ended
  const { runs } = await service.call('runs.list', { kind: 'race' })
  const [course] = (await service.call('runs.get', { id: runs[0].id })).result.courses
  expect(-course.minimum).toBeCloseTo(run.result.logLik, 2)
  expect(course.entries[0].trials[0].solved).toBe(true)
})
