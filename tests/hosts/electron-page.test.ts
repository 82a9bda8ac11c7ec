/** From a click on the page to the system's dialogs and clipboard, and back. */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { button, chooseFromMenu, exampleFiles } from '../e2e/story-steps'
import { copyStoreOfEveryKind } from '../export/every-kind'
import { pretend } from '../support/pretend'
import { startApp } from './electron-app'
import { startAppWithPage } from './electron-page'
import { isPrevented } from './electron-stand-in'
import { scratchFolder } from './scratch'

const eventually = (check) => vi.waitFor(check, 30_000)

function startOnEveryKind(context) {
  const folder = scratchFolder()
  return startAppWithPage(context, { folder, store: copyStoreOfEveryKind(join(folder, 'store.sqlite')) })
}

/** The file that an action saves, when the user accepts the name that the dialog offers. */
async function savedBy({ dialog }, action) {
  const offered = Promise.withResolvers()
  dialog.showSaveDialog.mockImplementationOnce(async (_window, { defaultPath }) => {
    offered.resolve(defaultPath)
    return { canceled: false, filePath: defaultPath }
  })
  await action()
  const path = await offered.promise
  await eventually(() => expect(existsSync(path)).toBe(true))
  return { name: basename(path), text: readFileSync(path, 'utf8') }
}

test('files chosen from the File menu are read, and a cancelled dialog changes nothing', async (context) => {
  const { page, show, dialog, menuItems } = await startAppWithPage(context)
  await show('/')
  await page.getByRole('heading', { level: 1 }).waitFor()
  const openFiles = menuItems().find(({ id }) => id === 'open-files').click
  dialog.showOpenDialog.mockResolvedValueOnce({ canceled: true, filePaths: [] })
  openFiles()
  await eventually(() => expect(dialog.showOpenDialog).toHaveBeenCalledOnce())
  expect(page.url()).toMatch(/#\/$/)

  dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: exampleFiles })
  openFiles()
  await page.waitForURL(/#\/import/)
  await page.getByText('spring-survey').first().waitFor()
  expect(dialog.showOpenDialog.mock.lastCall[1].properties).toContain('multiSelections')
})

test('on every screen, a saved figure is named after its stock and run', async (context) => {
  const app = await startOnEveryKind(context)
  const { page, show, dialog, folder } = app
  const saveFigure = (format) =>
    chooseFromMenu(page, page.getByRole('button', { name: /^Save figure/ }).first(), `Save as ${format}`)

  for (const [path, format, name] of [
    ['/runs/3', 'SVG', /^Sild-Fast-σ-run-3-mortality\.svg$/],
    ['/runs/2/checks', 'PNG', /^Sild-Papers-model-REML-run-2-.+\.png$/],
    ['/compare?runs=1,3', 'CSV', /^Sild-runs-1-3-.+\.csv$/],
    ['/optimisers', 'CSV', /^Sild-Optimisers-on-the-likelihood-run-7-.+\.csv$/],
    ['/stocks/1/data', 'CSV', /^Sild-version-1-.+\.csv$/],
    ['/stocks/1/plan', 'CSV', /^Sild-Plan-for-τ-0-15-run-6-.+\.csv$/],
    ['/stocks/1/fit', 'CSV', /^Sild-draft-.+\.csv$/],
  ]) {
    await page.goto('about:blank')
    await show(path)
    expect((await savedBy(app, () => saveFigure(format))).name).toMatch(name)
  }

  const before = readdirSync(folder)
  dialog.showSaveDialog.mockClear().mockResolvedValueOnce({ canceled: true, filePath: '' })
  await saveFigure('CSV')
  await eventually(() => expect(dialog.showSaveDialog).toHaveResolved())
  expect(readdirSync(folder)).toEqual(before)
})

test('a table goes to the clipboard and to a file with the same numbers', async (context) => {
  const app = await startOnEveryKind(context)
  const { page, show } = app
  await show('/runs/3')
  const { name, text } = await savedBy(app, () => button(page, 'Save as CSV: Data used').click())
  expect(name).toBe('Sild-Fast-σ-run-3-data-used.csv')
  await button(page, 'Copy table: Data used').click()
  await page.getByText('Copied “Data used”').waitFor()

  // The page may not read the clipboard, so a paste shows what is on it.
  await page.evaluate(() =>
    globalThis.addEventListener(
      'paste',
      (event) => (globalThis.pasted = event.clipboardData.getData('text/plain')),
    ),
  )
  await page.keyboard.press('ControlOrMeta+V')
  const cells = (lines, separator) =>
    lines
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(separator))
  const pasted = cells(await page.evaluate('pasted'), '\t')
  expect(pasted).toContainEqual(['S1', 'Sild/survey.csv', '2001–2020', '1–4', '0', '60'])
  expect(pasted).toEqual(cells(text, ','))
})

test('quitting during a study that the page started asks first, and keeps its fits', async (context) => {
  pretend('platform', process.platform === 'darwin' ? 'linux' : process.platform)
  const { page, show, window, bridge, dialog, answerWith, quit, folder } = await startAppWithPage(context)
  await show('/')
  const design = { generator: { kind: 'paper', tau: 0.1 }, model: { preset: 'paper' }, replicates: 1_000_000 }
  await page.evaluate((input) => globalThis.taufit.call('studies.start', input), { design, workers: 1 })
  const study = async (from) => (await from.call('runs.get', { id: 1 })).value
  await eventually(async () => expect((await study(bridge)).finished).toBeGreaterThan(0))

  answerWith('Keep running')
  expect(isPrevented(window, 'close')).toBe(true)
  expect(dialog.showMessageBoxSync.mock.lastCall[1]).toMatchObject({
    message: 'A study is still running.',
    cancelId: 0,
  })
  const { status, finished } = await study(bridge)
  expect(status).toBe('running')
  answerWith('Quit')
  expect(isPrevented(window, 'close')).toBe(false)
  await quit()

  const stored = await study((await startApp({ folder })).bridge)
  expect(stored.status).toBe('cancelled')
  expect(stored.finished).toBeGreaterThanOrEqual(finished)
})
