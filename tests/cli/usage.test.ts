import { expect, test } from 'vitest'
import { PAPER_DATA, workspace } from './support'

test.for([
  [['fitt', '--catch', 'a.csv'], 'no command "fitt"'],
  [['fit', '--catch', 'absent.csv'], 'absent.csv'],
  [['fit', ...PAPER_DATA.slice(0, 2)], '--survey'],
  [['fit', ...PAPER_DATA, '--outer', 'magic'], 'gss-curvature'],
  [['fit', ...PAPER_DATA, '--model', '{"yeareffects":false}'], 'yeareffects'],
  [['inspect', ...PAPER_DATA, '--timing', 'spring='], 'spring=0.25'],
  [['study', '--preset', 'paper-table-1', '--replicates', '1.5'], 'whole number'],
  [['runs', '99'], '99'],
])('bad usage %# exits with 2, one error object and no stack trace', async ([args, words]) => {
  const { code, stdout, stderr } = await workspace().run(...args, '--json')
  expect(code).toBe(2)
  expect(stderr).toContain(words)
  expect(stderr).not.toMatch(/^\s+at /m)
  expect(JSON.parse(stdout).error).toContain(words)
})

test('serve prints its address first, and ends cleanly when told to', async () => {
  const { child, output, ended } = workspace().start('serve')
  await expect.poll(() => output.stdout, { timeout: 30_000 }).toContain('\n')
  const [url] = /http:\/\/127\.0\.0\.1:\S+/.exec(output.stdout.split('\n')[0])
  expect(await (await fetch(url)).text()).toContain('<title>Taufit')
  child.kill('SIGTERM')
  expect(await ended).toMatchObject({ code: 0, stderr: '' })
})

test('with no desktop, the bare command says so in a line and serves the app', async (context) => {
  context.skip(process.platform !== 'linux', 'elsewhere it would open a browser')
  const { child, output, ended } = workspace().start('--json')
  await expect.poll(() => output.stdout, { timeout: 30_000 }).toContain('\n')
  expect((await fetch(JSON.parse(output.stdout).url)).status).toBe(200)
  child.kill('SIGINT')
  expect(await ended).toMatchObject({ code: 0, stderr: expect.stringMatching(/^.*in your browser.*\n$/) })
})
