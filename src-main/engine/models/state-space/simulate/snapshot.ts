/** A stored fit as the source of a study's stocks. */
import type { StateSpaceFit } from '@shared/runs/fit/schema'
import { baseName } from '@shared/stock/stray-files'
import { listFixed, toFix } from '@shared/settings/options'
import type { StateSpaceSettings } from '@shared/settings/state-space/settings'
import { CATCH } from '@shared/settings/state-space/structure'
import type { TruthOf } from '@shared/settings/study'
import { modelForStudy } from '@shared/settings/study-work'
import type { AgeTable, Cell, Stock } from '@shared/stock/stock'
import type { RandomStream } from '../../../numerics/random'
import type { FitSnapshot } from '../../interface'
import type { StateSpaceLikelihood } from '../likelihood'
import { StateSpaceModel } from '../model'
import { fittedInResult, pointOf, type FittedStock } from './fitted'

/** Stands for a τ of 0, whose covariance has no Cholesky factor. */
const NO_TAU = 1e-9

export interface StateSpaceSnapshot extends FitSnapshot {
  stock: Stock
  fitted: FittedStock & { tau: number; model: StateSpaceSettings }
}

export function snapshotOf({ data: { stock }, settings, result }: StateSpaceFit): StateSpaceSnapshot {
  const { model, tau } = result
  const fitted = { tau, model, ...fittedInResult(new StateSpaceModel(stock, model).design, result) }
  // A replicate's files have no folder. Of several configurations, the fit's settings hold the one that it chose.
  const { configurations = [], ...tables } = stock
  const own = configurations.map(({ file, text }) => ({ file: baseName(file), text }))
  const source = { ...tables, ...(own.length === 1 && { configurations: own }) }
  return { axis: 'age', stock: source, choices: modelForStudy(settings.model), fitted }
}

/** The fit's model, with a parameter for whatever the truth sets. */
function withRoomFor({ sigma, omega }: TruthOf<'fit'>, fitted: StateSpaceSettings): StateSpaceSettings {
  const model = structuredClone(fitted)
  if (model.deviations === 'none') model.deviations = 'proportional'
  if (omega !== undefined) {
    model.yearEffects = true
    model.fix = toFix(
      listFixed(model.fix).filter(({ parameter, name }) => parameter !== 'omega' || name === CATCH),
    )
  }
  if (sigma !== undefined) {
    // The catch keeps its σ, even one that it shared with a survey. No other group has a negative number.
    const catches = model.structure.fleets[CATCH]
    catches.sigmaGroups = catches.sigmaGroups.map((group) => (group === null ? null : -1 - group))
  }
  return model
}

/** The stock with the observations that the likelihood holds. Any other value above 0 becomes a gap. */
function observedStock(stock: Stock, likelihood: StateSpaceLikelihood): Stock {
  const redrawn = (
    table: AgeTable & { biomass?: boolean },
    name: string,
  ): Pick<AgeTable, 'source' | 'cells'> => {
    const keyOf = ({ year, age }: Pick<Cell, 'year' | 'age'>): string => `${year} ${table.biomass ? '' : age}`
    const cells = new Map<string, Cell>()
    for (const { year, age, value, timing } of table.cells) {
      const cell = { year, age, value: value === 0 ? 0 : null, ...(timing !== undefined && { timing }) }
      cells.set(keyOf(cell), cell)
    }
    for (const one of likelihood.design.fleets.find(({ fleet }) => fleet.name === name)?.observations ?? []) {
      const { year, age } = one
      cells.set(keyOf(one), { year, age, ...cells.get(keyOf(one)), value: likelihood.observed(one) })
    }
    return { source: { file: 'simulated' }, cells: [...cells.values()] }
  }
  return {
    ...stock,
    simulated: true,
    catch: { ...stock.catch, ...redrawn(stock.catch, CATCH) },
    surveys: stock.surveys.map(({ unusedAges, ...survey }) => ({
      ...survey,
      ...redrawn(survey, survey.name),
    })),
  }
}

/** A σ or ω in the truth is given to every survey, and not to the catch. */
export function fitSimulator(
  { stock, fitted }: StateSpaceSnapshot,
  truth: TruthOf<'fit'>,
): (random: RandomStream) => Stock {
  const { tau, sigma, omega } = truth
  const model = new StateSpaceModel(stock, withRoomFor(truth, fitted.model))
  const point = pointOf(model.design, fitted)
  for (const { parameter, name, variable } of model.design.parameters) {
    if (parameter === 'tau') point[variable] = Math.max(tau, NO_TAU) ** 2
    if (name === CATCH) continue
    if (parameter === 'sigma' && sigma !== undefined) point[variable] = Math.log(sigma)
    if (parameter === 'omega' && omega !== undefined) point[variable] = omega ** 2
  }
  return (random) =>
    model.withLikelihood((likelihood) => {
      likelihood.simulatorOf()(point, random)
      return observedStock(stock, likelihood)
    })
}
