import { fitConsequences } from '@main/engine/inference/consequences'
import { loadStock, writeLowestoft } from '@main/formats'
import { kindOf, runView } from '@shared/runs'
import { consequencesSection } from '@shared/runs/fit/view/state-space/consequences'
import { expect, test } from 'vitest'
import { simulated } from '../engine/state-space/support'
import { createStock, decoded, encoded, fitPaperModel, problemOf, testService } from '../support/service'

const family = 'state-space'

test('a fit gains its rivals and consequences, whose assumptions change without a refit', async () => {
  const service = testService()
  const files = writeLowestoft(simulated(10).stock)
  const { id: stockId } = await service.call('stocks.create', {
    files: files.map(({ name, bytes }) => encoded(name, bytes)),
    choices: {},
  })
  const model = { family, preset: 'assessment', deviations: 'proportional' }
  await service.call('fits.refit', { stockId, settings: { model, peels: 1 } })
  await service.call('fits.assume', { target: { stockId }, assumptions: { averageYears: 3 } })
  const { id } = await service.call('fits.keep', { stockId })
  const target = { runId: id }
  await service.call('fits.rivals', { target })
  await service.call('fits.consequences', { target })
  const json = async () => kindOf({ kind: 'fit' }).json(await service.call('runs.get', { id }))

  const before = await json()
  expect(before.rivals[0].likelihoodRatio).toBeCloseTo(before.likelihoodRatio, 6)
  const [accepted, varying, own] = before.consequences.models
  expect([accepted.tau, own.sameAs, varying.peelsUsed]).toEqual([0, 'varying', 1])
  expect(varying.ssb).toEqual(before.ssb)

  await service.call('fits.assume', { target, assumptions: { spr: 0.3 } })
  const { consequences } = await json()
  expect(consequences.models[0].referenceF).toBeGreaterThan(accepted.referenceF)
  const report = decoded(await service.call('reports.render', { id, format: 'csv' })).toString()
  expect(report).toContain('F30%')
  expect(JSON.stringify(runView(await service.call('runs.get', { id })))).toContain('averaged over 2022–2024')
  const { sections } = await service.call('reports.outline', { id })
  expect(sections.slice(0, 4).map((one) => one.id)).toEqual(['answer', 'rivals', 'consequences', 'cautions'])

  // They outlast a change of settings, and a move to another store.
  const refit = await service.call('fits.refit', {
    stockId,
    settings: { model: { family, preset: 'assessment' } },
  })
  expect(refit.assumptions).toEqual({ averageYears: 3, recruitYears: 10, spr: 0.3 })
  const other = testService()
  await other.call('projects.import', { file: await service.call('projects.export', { stockId }) })
  const moved = await other.call('runs.get', { id: 1 })
  expect(kindOf(moved).json(moved)).toMatchObject({ consequences, rivals: before.rivals })

  for (const [format, of] of [
    ['csv', 'run'],
    ['lowestoft', 'varying'],
  ]) {
    const file = await service.call('fits.exportMortality', { target, format, model: of })
    const rest = files.filter(({ name }) => name !== 'nm.dat')
    const { stock } = await loadStock([...rest, { name: file.name, bytes: decoded(file) }], {})
    expect(stock.mortality.cells).toMatchObject(
      before.naturalMortality.map(({ year, age, value }) => ({ year, age, value: expect.closeTo(value, 5) })),
    )
  }
}, 120_000)

test('a stock without weights is told why it has no reference F', () => {
  const { biology, ...stock } = simulated(8).stock
  const consequences = fitConsequences(stock, { model: { family, preset: 'assessment' }, peels: 1 })
  const { children } = consequencesSection({ consequences })
  expect(children[0].text).toMatch(/recruitment in 2025 is .*the present F/)
  const forecast = children.find(({ id }) => id === 'consequences-forecast')
  expect(forecast.caption).toMatch(
    /no SSB or F40%, since the stock has no stock weights.*catch is in numbers/,
  )
  expect(forecast.rows.flat().filter((cell) => cell === null || Number.isNaN(cell))).toEqual([])
})

test('a cohort fit is refused, and told what to fit', async () => {
  const service = testService()
  const target = { runId: (await fitPaperModel(service, (await createStock(service)).id)).id }
  for (const [call, input] of [
    ['fits.assume', { assumptions: {} }],
    ['fits.exportMortality', { format: 'csv' }],
  ])
    expect((await problemOf(service, call, { target, ...input })).remedy).toMatch(/state-space model/)
})
