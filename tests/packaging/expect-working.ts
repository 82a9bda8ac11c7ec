import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect } from 'vitest'
import { example, fitted, link } from '../e2e/story-steps'
import { scratchFolder } from '../hosts/scratch'
import { openApp } from '../support/browser'
import { realDataFolder } from '../support/real-data'

export const CHECKOUT = resolve(import.meta.dirname, '../..')
const HERRING = join(realDataFolder, 'lowestoft/nssh-2018')

/** Uses all that a package could lose: workers, SQLite, fonts, examples and the page. */
export async function expectWorking(context, command, appCommand) {
  const folder = scratchFolder()
  const taufit = (...args) =>
    execFileSync(command[0], [...command.slice(1), ...args, '--store', 'store.sqlite'], {
      cwd: folder,
      encoding: 'utf8',
      stdio: 'pipe',
    })

  const fit = JSON.parse(taufit('fit', '--example', example.id, '--json'))
  expect(fit.converged).toBe(true)
  taufit('report', String(fit.id), '--out', 'report.pdf')
  expect(readFileSync(join(folder, 'report.pdf'), 'latin1')).toMatch(/^%PDF[^]+DejaVu/)

  if (existsSync(HERRING)) {
    const data = ['--catch', 'cn.dat', '--survey', 'survey.dat', '--mortality', 'nm.dat']
    const paths = data.map((word) => (word.endsWith('.dat') ? join(HERRING, word) : word))
    expect(Math.abs(JSON.parse(taufit('fit', ...paths, '--json')).tau - 0.0635)).toBeLessThan(0.002)
  } else await context.annotate('The herring files are absent, so only an example was fitted.')

  const { page, errors, close } = await openApp(context, {}, appCommand)
  await page.getByRole('button', { name: example.name }).click()
  await fitted(page)
  await link(page, 'Manual').click()
  await page.getByRole('navigation', { name: 'Manual' }).waitFor()
  expect(errors).toEqual([])
  await close()
}
