/** How far the estimates of the main parameters lean on each other. */
import type { Correlations } from '@shared/results/checks'
import { fixed, range } from '@shared/numbers'
import { measureUncertainty } from '../../laplace/uncertainty'
import { ModeGaussian } from '../../laplace/mode-gaussian'
import { finding, highest, mainParameters, type CheckContext } from './context'

const STRONG = 0.9

const dot = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0)

export function checkCorrelations(context: CheckContext): Correlations {
  const { model, likelihood, best } = context
  const none = { parameters: [], matrix: [] }
  // What REML integrates out varies with the cohorts' sizes too, so each of those needs its loading.
  const oneByOne = likelihood.map.integrated.includes(true)
  const { loadingsOf, atBound } = measureUncertainty(likelihood, best, { oneByOne })
  const gaussian = ModeGaussian.at(likelihood, best)
  if (!loadingsOf || !gaussian) {
    const reading = 'Some parameters cannot be told apart at all, so there are no correlations to show.'
    return { ...finding('caution', reading), ...none }
  }

  // The parameters that REML integrates out vary even when the others are held, so that spread is added.
  const axes = range(gaussian.size).map((axis) =>
    gaussian.deviation(range(gaussian.size).map((k) => Number(k === axis))),
  )
  const loadings = (variable: number): number[] => [
    ...loadingsOf(variable),
    ...axes.map((axis) => axis[variable]),
  ]
  const rows = mainParameters(context)
    .filter(({ variable }) => !atBound.has(variable))
    .map(({ title, variable }) => ({ name: title, vector: loadings(variable) }))
  // Catchabilities all move together with the stock's size, so their sum stands for them.
  const levels = model
    .parameters()
    .flatMap(({ parameter, variable }) => (parameter === 'q' ? [loadings(variable)] : []))
  rows.push({ name: 'q overall', vector: levels.reduce((sum, one) => sum.map((value, k) => value + one[k])) })

  const varying = rows.filter(({ vector }) => dot(vector, vector) > 0)
  const parameters = varying.map(({ name }) => name)
  const matrix = varying.map(({ vector: a }) =>
    varying.map(({ vector: b }) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))),
  )
  const pairs = matrix.flatMap((row, i) =>
    row.slice(0, i).map((value, j) => ({ a: parameters[j], b: parameters[i], value })),
  )
  if (pairs.length === 0)
    return { ...finding('skipped', 'Fewer than two parameters are free of their bounds.'), ...none }

  const strongest = (among: typeof pairs): (typeof pairs)[number] =>
    highest(among, ({ value }) => Math.abs(value))
  const top = strongest(pairs)
  const isStrong = Math.abs(top.value) >= STRONG
  const reading = isStrong
    ? `The data can barely tell ${top.a} from ${top.b} (correlation ${fixed(top.value, 2)}); fix one or drop it.`
    : `The strongest correlation is ${fixed(top.value, 2)}, between ${top.a} and ${top.b}.`
  const ofTau = parameters[0] === 'τ' ? strongest(pairs.filter(({ a }) => a === 'τ')) : null
  const aboutTau = ofTau
    ? ofTau !== top && `τ leans most on ${ofTau.b} (${fixed(ofTau.value, 2)}).`
    : 'τ is fixed or at its bound, and has none.'
  return { ...finding(isStrong ? 'caution' : 'pass', reading, aboutTau), parameters, matrix }
}
