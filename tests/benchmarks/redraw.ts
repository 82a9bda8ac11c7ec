/** From a click on a setting to the painted results, in real Chromium: node scripts/benchmark.js redraw [FOLDER] */
import { join } from 'node:path'
import { openApp } from '../support/browser'
import { median, printRow } from './measure'

const TARGET_MS = 200
const ROUNDS = 10
const WARM_UP_ROUNDS = 2
const SETTINGS = ['Survey year effects (ω)', 'Correlated years, AR(1) (ρ)']
/** Long enough for the calibration of the last fit to be under way, as it would be for a user. */
const PAUSE_MS = 1000

/** Runs in the page. */
async function timeClick(checkbox) {
  const { document, MutationObserver, requestAnimationFrame } = globalThis
  const start = performance.now()
  checkbox.click()
  await new Promise((redrawn) => {
    const observer = new MutationObserver(() => {
      if (document.querySelector('.stale')) return
      observer.disconnect()
      redrawn()
    })
    observer.observe(document.querySelector('main'), { subtree: true, attributeFilter: ['class'] })
  })
  // A task queued from a frame's callback runs once that frame is painted.
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)))
  return performance.now() - start
}

async function redraw(page, label) {
  await page.waitForTimeout(PAUSE_MS)
  const [reply, whole] = await Promise.all([
    page.waitForResponse('**/fits.refit'),
    page.getByLabel(label).evaluate(timeClick),
  ])
  await reply.finished()
  const { responseEnd, requestStart } = reply.request().timing()
  return { whole, service: responseEnd - requestStart }
}

const folder = process.argv[2] ?? '../shared/data/lowestoft/nssh-2018'
const { page, dropFiles, close } = await openApp(null, {}, [process.execPath, 'bin/taufit.js', 'serve'])
try {
  await dropFiles(['cn.dat', 'nm.dat', 'survey.dat'].map((name) => join(folder, name)))
  await page.getByRole('button', { name: 'Save and fit' }).click()
  await page.getByRole('radio', { name: /cohort/i }).check()
  await page.getByText('Draft, saved as you go').waitFor()
  printRow(
    ['Change', 'Redraw (ms)', 'Slowest', 'Of which the service', 'Redraw / service', 'Of the target'],
    true,
  )
  for (const label of SETTINGS) {
    const times = { away: [], back: [] }
    for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++)
      for (const way of Object.values(times)) way.push(await redraw(page, label))
    const isOn = await page.getByLabel(label).isChecked()
    for (const [way, all] of Object.entries(times)) {
      const timed = all.slice(WARM_UP_ROUNDS)
      const [whole, service] = ['whole', 'service'].map((key) => median(timed.map((time) => time[key])))
      const slowest = Math.max(...timed.map((time) => time.whole))
      printRow([
        `${label} ${isOn === (way === 'back') ? 'on' : 'off'}`,
        ...[whole, slowest, service].map(Math.round),
        ...[whole / service, whole / TARGET_MS].map((ratio) => ratio.toFixed(2)),
      ])
    }
  }
} finally {
  await close()
}
