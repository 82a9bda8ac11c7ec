import { checkStock } from '@main/engine/inference/checks'
import { whyImpossible } from '@shared/results/plausibility'
import { fitSettingsSchema } from '@shared/settings/fit'
import { composeReport } from '@shared/report/document'
import { readingsOf } from '@shared/runs/fit/view/checks/readings'
import { runManuscript, runView } from '@shared/runs'
import { compareView } from '@shared/runs/compare'
import Database from 'better-sqlite3'
import { deflateSync, inflateSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { verdictText } from '../../src-renderer/sidebar/marks'
import { storeStock } from '../options/support'
import { problemOf, testService } from '../support/service'
import { fishedStock } from '../support/simulated'
import { temporaryStore } from '../support/temporary-store'
import { leadOf, nodeById, nodesOf } from '../views/support'

async function stored(stock = fishedStock({ years: 20, tau: 0.25, M: 0.6 }), store = temporaryStore()) {
  const service = testService(store)
  const { id: stockId } = await storeStock(service, stock)
  const refit = (model = {}) => service.call('fits.refit', { stockId, settings: { model } })
  const listed = async () => ({
    draft: (await service.call('stocks.list', {}))[0].draft,
    run: (await service.call('runs.list', {})).runs[0],
  })
  return { service, stockId, refit, listed }
}

test('lists, Compare and the run itself headline the fitted τ, and then the corrected one', async () => {
  const { service, stockId, refit, listed } = await stored()
  const { result } = await refit()
  const { id } = await service.call('fits.keep', { stockId })
  const provisional = { finding: 'varies', tau: result.tau, provisional: true }
  expect(await listed()).toMatchObject({ draft: { verdict: provisional }, run: { verdict: provisional } })
  expect(verdictText((await listed()).run)).toBe(`Varies, fitted τ = ${result.tau.toPrecision(3)}`)

  const { tau } = await service.call('fits.calibrate', { target: { stockId }, replicates: 39 })
  const verdict = { finding: 'varies', tau, provisional: false }
  const shown = tau.toPrecision(2)
  expect(tau).not.toBe(result.tau)
  expect(await listed()).toMatchObject({
    draft: { verdict },
    run: { verdict, estimate: { tau: result.tau } },
  })
  const run = await service.call('runs.get', { id })
  const comparison = compareView([run, { ...run, id: 2 }])
  expect(verdictText(run)).toBe(`Varies, τ = ${shown}`)
  expect(leadOf(runView(run))).toContain(`τ is about ${shown} `)
  expect(leadOf(comparison)).toContain(`varies in runs 1 and 2 (τ = ${shown})`)

  // The least p-value of 39 replicates is written the same way everywhere.
  expect(leadOf(runView(run))).toContain('p ≤ 0.025')
  expect(nodesOf(runView(run), 'facts')[0].items[2].value).toBe('p ≤ 0.025')
  expect(nodeById(runView(run), 'table', 'calibration').rows[3][1]).toBe('≤ 0.025')
  expect(nodeById(comparison, 'table', 'intervals').rows[0]).toContain('≤ 0.025')
})

test('a void fit gives no finding, even if it has been calibrated', async () => {
  const { service, stockId, refit, listed } = await stored({ ...fishedStock(), mortality: 6 })
  await refit()
  const { id } = await service.call('fits.keep', { stockId })
  const run = { ...(await service.call('runs.get', { id })), calibration: { tau: 0.777, pValue: 0.001 } }
  expect(verdictText((await listed()).run)).toBe('No finding')
  expect(JSON.stringify([runView(run), compareView([run, { ...run, id: 2 }])])).not.toMatch(/0\.777|evidence/)
})

test('the checks speak of evidence only if the verdict has found some', () => {
  const evidence = (verdict) => {
    const stock = fishedStock({ years: 12, tau: 0.4, M: 0.8, omega: 0 })
    const settings = fitSettingsSchema.parse({ model: { yearEffects: false } })
    return checkStock(stock, settings, { seed: 1, verdict }).withoutSurvey.refits.some(({ pValue }) => pValue)
  }
  expect(evidence({ finding: 'varies', provisional: false })).toBe(true)
  expect(evidence({ finding: 'void', provisional: false })).toBe(false)
  expect(evidence({ finding: 'not-detected', provisional: false })).toBe(false)
})

test('a known mortality given as a percentage is named, although the deviations cancel it', () => {
  expect(whyImpossible([{ baseline: 50, mortality: -2 }])).toMatch(/averages 50 a year.*not as a percentage/)
})

test('a run stored before verdicts gets one, from its own numbers', async () => {
  const store = temporaryStore()
  const { service, stockId, refit, listed } = await stored({ ...fishedStock(), mortality: 6 }, store)
  await refit()
  const { id } = await service.call('fits.keep', { stockId })
  const database = new Database(store)
  database.function('as_released', (content) => {
    const { result, ...fit } = JSON.parse(inflateSync(content).toString())
    return deflateSync(
      JSON.stringify({
        ...fit,
        result: { ...result, impossible: undefined, identified: true, warnings: [] },
      }),
    )
  })
  const early = `json_remove(estimate, '$.impossible', '$.likelihoodRatio', '$.draftId')`
  database.exec(`UPDATE fits SET content = as_released(content); UPDATE runs SET estimate = ${early};
    UPDATE drafts SET content = as_released(content), estimate = ${early}`)
  database.close()
  const verdict = { finding: 'void', tau: null, provisional: false }
  expect(await listed()).toMatchObject({ draft: { verdict }, run: { verdict } })
  expect((await service.call('runs.get', { id })).result.warnings).toMatchObject([
    { code: 'impossible-mortality' },
  ])
})

test('a window cannot keep, calibrate or export a draft that another has replaced', async () => {
  const { service, stockId, refit } = await stored()
  const { draftId } = await refit()
  const other = await refit({ yearEffects: false })
  const target = { stockId, draftId }
  for (const [name, input] of [
    ['fits.keep', target],
    ['fits.calibrate', { target }],
    ['fits.check', { target }],
    ['r.export', { target }],
  ])
    expect((await problemOf(service, name, input)).code).toBe('draft-replaced')
  expect((await service.call('fits.keep', { stockId, draftId: other.draftId })).settings).toEqual(
    other.settings,
  )
})

test('a refused calibration stays with its run, also in a project file', async () => {
  const { service, stockId, refit } = await stored()
  await refit({ fix: { tau: 0.1 } })
  const { id, verdict } = await service.call('fits.keep', { stockId })
  expect(verdict).toEqual({ finding: 'not-tested', tau: null, provisional: false })
  await problemOf(service, 'fits.calibrate', { target: { runId: id } })
  const colleague = testService()
  await colleague.call('projects.import', { file: await service.call('projects.export', { stockId }) })
  expect((await colleague.call('runs.get', { id: 1 })).refusals).toEqual({
    calibration: { code: 'cannot-calibrate', message: expect.stringContaining('it is fixed') },
  })
})

test('the first section of a report names each check that calls for caution, and each caution has a next step', async () => {
  const { service, stockId, refit } = await stored(fishedStock({ tau: 0.1, omega: 0.3 }))
  await refit({ yearEffects: false })
  await service.call('fits.check', { target: { stockId } })
  const run = await service.call('fits.keep', { stockId })
  const cautions = nodeById(runView(run), 'table', 'checks').rows.filter(([, status]) => status === 'Caution')
  const first = JSON.stringify(composeReport(runManuscript(run)).sections[0])
  expect(cautions.length).toBeGreaterThan(0)
  for (const [title, , reading] of cautions) {
    expect(first).toContain(`"label":"${title}"`)
    expect(reading).toMatch(/\. (Look|Leave|Check|Give|Fit|Try|Fix|Quote) [^.]+\.$/)
  }
})

test('a caution does not advise a σ for each survey when each has one', () => {
  const residualsBySurvey = { status: 'caution', reading: 'Its precision may have changed.' }
  const readings = readingsOf(new Proxy({}, { get: () => residualsBySurvey }))
  expect(readings.find(({ name }) => name === 'residualsBySurvey').text).toMatch(
    /^(?!.*own σ).*split it there\.$/,
  )
})
