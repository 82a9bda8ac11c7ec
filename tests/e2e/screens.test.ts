import { readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { accessibilityFaults, openApp } from '../support/browser'
import { layoutFaults, mouseOnlyControls } from './screen-faults'
import { button, example, fitted, link, shownTau } from './story-steps'

const SMALL_STOCK = resolve(import.meta.dirname, '../fixtures/reference/paper-with-catch')
const MIN_WINDOW_SIZE = { width: 1024, height: 700 }
const LARGEST = { width: 3840, height: 2160 }

/** Each address, with what shows once the screen is filled. The runs are those that `fillStore` makes. */
const SCREENS = {
  '/': 'text=Varying mortality',
  '/stocks/1/data': '.ag-cell',
  '/stocks/1/fit': 'text=Smallest detectable τ',
  '/stocks/1/checks': 'text=What each check found',
  '/stocks/1/plan': 'canvas',
  '/stocks/1/report': 'iframe',
  '/runs/1': 'canvas',
  '/runs/1/checks': 'text=What each check found',
  '/runs/1/report': 'iframe',
  '/compare?runs=1,2': 'canvas',
  '/compare/report?runs=1,2': 'iframe',
  '/studies/new': 'text=Run the study',
  '/runs/3': 'canvas',
  '/plans/new': 'text=What survey would it take?',
  '/runs/4': 'canvas',
  '/optimisers': 'canvas',
  '/runs/5': 'canvas',
  '/help': 'article img',
  '/deleted': 'h1',
  '/nowhere': 'h1',
}

/** Runs in the page. */
async function fillStore() {
  async function call(name, input) {
    const headers = { 'Content-Type': 'application/json' }
    const response = await fetch(`api/calls/${name}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(input),
    })
    const reply = await response.json()
    if (!reply.ok) throw new Error(`${name}: ${JSON.stringify(reply.problems)}`)
    return reply.value
  }
  async function until(runs) {
    while ((await call('runs.list', {})).runs.filter(({ status }) => status === 'done').length < runs)
      await new Promise((resolve) => setTimeout(resolve, 200))
  }
  await call('fits.check', { target: { stockId: 1 } })
  await call('fits.keep', { stockId: 1 })
  const model = { yearEffects: false, catchability: 'survey' }
  await call('fits.run', { stockId: 1, settings: { model }, profile: true })
  await call('studies.start', {
    design: { generator: { kind: 'paper', tau: [0.1, 0.2] }, replicates: 10 },
    workers: 1,
  })
  await until(3)
  await call('plans.start', {
    from: 2,
    settings: { years: [2], surveys: [1], cv: [0.5], horizon: 2, replicates: 100 },
    workers: 1,
  })
  await until(4)
  await call('races.start', {
    on: { problems: ['beale'] },
    settings: { methods: ['bfgs'], trials: 1 },
    workers: 1,
  })
  await until(5)
}

/** Runs in the page. */
function routes() {
  const { $router } = globalThis.document.querySelector('#app').__vue_app__.config.globalProperties
  const paths = (records) => records.map(({ path }) => path)
  return { all: paths($router.getRoutes()), shown: paths($router.currentRoute.value.matched) }
}

async function faultsOf(page) {
  const faults = []
  // Only colours change with the theme.
  for (const [colorScheme, rules] of [['dark', ['color-contrast', 'link-in-text-block']], ['light']]) {
    await page.emulateMedia({ colorScheme })
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor()
    faults.push(...(await accessibilityFaults(page, rules)).map((fault) => `${colorScheme}, ${fault}`))
  }
  faults.push(...(await page.evaluate(mouseOnlyControls)))
  for (const size of [LARGEST, MIN_WINDOW_SIZE]) {
    await page.setViewportSize(size)
    // Charts and grids take their new size in the next frame.
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))')
    faults.push(...(await page.evaluate(layoutFaults)).map((fault) => `${size.width}, ${fault}`))
  }
  return faults
}

test('every screen passes axe in both themes, and holds from 1024 × 700 to 4K', async (context) => {
  const { page, errors, dropFiles } = await openApp(context, {
    viewport: MIN_WINDOW_SIZE,
    calibratesDrafts: true,
  })
  page.setDefaultTimeout(120_000)
  await button(page, 'Choose files').waitFor()
  const unseen = new Set((await page.evaluate(routes)).all)
  async function inspect(address, filled) {
    await page.locator('main').locator(filled).first().waitFor()
    expect.soft(await faultsOf(page), address).toEqual([])
    for (const path of (await page.evaluate(routes)).shown) unseen.delete(path)
  }

  await dropFiles(readdirSync(SMALL_STOCK).map((name) => join(SMALL_STOCK, name)))
  await inspect('/import', '.ag-cell')
  await button(page, 'Save and fit').click()
  await fitted(page)
  await page.evaluate(fillStore)
  for (const [address, filled] of Object.entries(SCREENS)) {
    await page.evaluate(
      `document.querySelector('#app').__vue_app__.config.globalProperties.$router.push('${address}')`,
    )
    await inspect(address, filled)
  }
  await link(page, 'Fit many stocks').click()
  await button(page, 'Tick all').click()
  await page.getByLabel('Cohort model').check()
  await page.getByLabel('Calibration').uncheck()
  await button(page, 'Fit 1 stock').click()
  await inspect('/batch', 'text=95% profile')
  await link(page, 'Report…').click()
  await inspect('/batch/report', 'iframe')
  expect([...unseen]).toEqual([])
  expect(errors).toEqual([])
}, 900_000)

test('the keyboard alone opens an example, changes its model and reads the manual', async (context) => {
  const { page, errors } = await openApp(context)
  page.setDefaultTimeout(120_000)
  async function tabTo(control, key) {
    const element = await control.elementHandle()
    for (let presses = 0; !(await element.evaluate((node) => node.matches(':focus-visible'))); presses++) {
      expect(presses, `presses of Tab to reach ${control}`).toBeLessThan(60)
      await page.keyboard.press('Tab')
    }
    expect(await element.evaluate((node) => globalThis.getComputedStyle(node).outlineStyle)).not.toBe('none')
    await page.keyboard.press(key)
  }

  await tabTo(button(page, 'Skip the sidebar'), 'Enter')
  await tabTo(page.getByRole('button', { name: example.name }), 'Enter')
  await fitted(page)
  const before = await shownTau(page)
  await tabTo(page.getByLabel('Survey year effects (ω)'), 'Space')
  await fitted(page)
  expect(await shownTau(page)).not.toBe(before)
  await tabTo(button(page, 'Keep as a run'), 'Enter')
  await link(page, 'Open the run').waitFor()

  await page.keyboard.press('F1')
  await tabTo(link(page.locator('article'), 'reading the results').first(), 'Enter')
  await page.getByRole('heading', { level: 1, name: 'Reading the results' }).waitFor()
  expect(errors).toEqual([])
}, 300_000)
