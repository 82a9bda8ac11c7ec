import { cpSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { commandOf } from './reported'
import { example, workspace } from './support'

const ASSESSMENT = { family: 'state-space', preset: 'assessment' }

test.skipIf(process.platform === 'win32')(
  "a state-space report's command repeats its fit, wherever the structure came from",
  { timeout: 120_000 },
  async () => {
    const space = workspace()
    cpSync(example('assessed-stock'), space.path('stock'), { recursive: true })
    const text = readFileSync(space.path('stock/model.cfg'), 'utf8')
    space.write('other.cfg', `${text.replace(/(\$corFlag[^$]*)2/, '$10')}\n$fracMixF\n0.1\n`)
    const fit = (model, ...flags) => space.json('fit', 'stock', '--model', JSON.stringify(model), ...flags)

    const edited = await fit({ ...ASSESSMENT, structure: { file: 'model.cfg', fCorrelation: 'equal' } })
    const other = await fit(ASSESSMENT, '--config', 'other.cfg', '--ignore-unsupported')
    expect([edited, other].map(({ model }) => model.structure.fCorrelation)).toEqual(['equal', 'none'])
    expect(edited.name).toBe('Assessment, edited structure')
    for (const { id, logLik, ssb, stock } of [edited, other])
      expect(await space.json(...(await commandOf(space, id)))).toMatchObject({
        logLik,
        ssb,
        stock: { hash: stock.hash },
      })

    const { stderr } = await space.run('rerun', String(other.id))
    expect(stderr).toContain(`SSB, mean F and recruits are exactly those of run ${other.id}.`)
    expect((await space.run('runs', '--limit', '1')).stdout).toMatch(/state-space fit[^]*ignored/)
  },
)
