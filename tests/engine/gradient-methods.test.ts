import { fitStock } from '@main/engine/inference/fit-stock'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { completePattern } from '@main/engine/optimise/problem'
import { expect, test } from 'vitest'
import { referenceFits, referenceStock } from '../support/reference-fits'
import { designOf as designOfStock } from '../support/simulated'

async function designOf(name, model = referenceFits.find((fit) => fit.name === name).model) {
  return designOfStock(await referenceStock(name), model)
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

test.for(['gss-sparse', 'gss-curvature'])('%s finds the mode from values alone', (inner) =>
  expectReferencePeak('paper-with-catch', { inner }),
)

test("sparse BFGS climbs a fished stock's likelihood, with the cohorts that never meet left out of its pattern", async () => {
  await expectReferencePeak('fished', { outer: 'sparse-bfgs' })
  const pattern = withFit(await designOf('fished'), DEFAULT_OPTIMISERS, ({ hints }) => hints.outerPattern())
  expect(pattern[0]).toHaveLength(pattern.length)
  expect(pattern.at(-1).length).toBeLessThan(pattern.length / 2)
})

test('a search that gives up inside does not pass off the peak at the bound as the answer', async () => {
  const optimisers = { ...DEFAULT_OPTIMISERS, inner: 'compass' }
  const { best } = withFit(await designOf('paper-with-catch'), optimisers, (_, peaks) => peaks)
  expect(best.logLik).toBeLessThan(0)
  expect(best.exit).not.toBe('converged')
})

test.for([
  [{ outer: 'pattern-search' }, 'runs out of evaluations'],
  [{ outer: 'gss-curvature', inner: 'nelder-mead' }, 'both use values alone'],
])('%o is refused with the reason', async ([optimisers, reason]) => {
  const stock = await referenceStock('paper-sparse')
  expect(() => fitStock(stock, { model: {}, ...DEFAULT_OPTIMISERS, ...optimisers })).toThrow(reason)
})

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
  const pattern = withFit(design, DEFAULT_OPTIMISERS, ({ hints }) => hints.innerPattern())
  expect(completePattern(pattern)).toEqual(nonzeros)
  expect(nonzeros[0]).not.toContain(years.at(-1))
})
