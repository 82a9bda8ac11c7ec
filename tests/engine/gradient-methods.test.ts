import { applyDataRules } from '@main/engine/model/data-rules'
import { DEFAULT_OPTIMISERS } from '@main/engine/model/climb'
import { buildDesign } from '@main/engine/model/design'
import { yearPattern } from '@main/engine/model/patterns'
import { withFit } from '@main/engine/model/peaks'
import { completePattern } from '@main/engine/optimise/problem'
import { resolveModel } from '@shared/settings/model'
import { expect, test } from 'vitest'
import { referenceFits, referenceStock } from '../support/reference-fits'

async function designOf(name, model = referenceFits.find((fit) => fit.name === name).model) {
  const { data } = applyDataRules(await referenceStock(name))
  return buildDesign(data, resolveModel(model, data.mortalityIsKnown))
}

async function expectReferencePeak(name, optimisers) {
  const peak = withFit(await designOf(name), { ...DEFAULT_OPTIMISERS, ...optimisers }, (_, { best }) => best)
  const { logLik } = referenceFits.find((fit) => fit.name === name).expected
  expect(peak).toMatchObject({ exit: 'converged', logLik: expect.closeTo(logLik, 4) })
}

test.for([
  'newton-trust',
  'bfgs',
  'sr1-trust',
  'schubert',
  'sparse-bfgs',
  'cg-polak-ribiere',
  'lbfgs',
  'truncated-newton',
])('%s finds the mode', (inner) => expectReferencePeak('paper-sparse', { inner }))

test.for(['newton-trust', 'sparse-bfgs', 'cg-shanno', 'lbfgs'])(
  '%s climbs to a peak inside, and to one on the bound',
  async (outer) => {
    await expectReferencePeak('paper-no-catch', { outer })
    await expectReferencePeak('paper-sparse', { outer })
  },
)

test('both levels can be changed at once, under REML', () =>
  expectReferencePeak('paper-no-catch-reml', { outer: 'lbfgs', inner: 'sparse-bfgs' }))

test.for([
  { yearEffects: false },
  { yearEffects: true, ar1: true },
  { yearEffects: true, anchor: 'initial' },
])('with %o, the pattern of ε is that of the Hessian', async (model) => {
  const design = await designOf('fished', model)
  const years = [...Array(design.data.yearCount).keys()]
  const nonzeros = withFit(design, DEFAULT_OPTIMISERS, ({ kernel, values, jointGradient }, { best }) => {
    const gradientAfter = (year, step) => {
      values.set(best.values)
      values.fill(0.01, design.at.omegaSquared, design.at.logQ)
      values[year] += step
      kernel.evaluateJoint()
      return jointGradient.slice()
    }
    return years.map((t) => {
      const [before, after] = [gradientAfter(t, 0), gradientAfter(t, -0.001)]
      return years.filter((u) => Math.abs(after[u] - before[u]) > 1e-11)
    })
  })
  expect(completePattern(yearPattern(design))).toEqual(nonzeros)
  expect(nonzeros[0]).not.toContain(years.at(-1))
})
