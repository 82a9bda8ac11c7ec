/** What a fit says year by year and cell by cell. */
import type { CohortValue, StockSeries, YearEstimate, YearMortality } from '@shared/results/fit'
import { NORMAL_975 } from '@shared/results/mortality'
import { isNegative } from '@shared/results/plausibility'
import { mean } from '@shared/statistics'
import { evaluate, type Node } from '../../laplace/graph/builder'
import type { ModelSeries, Point } from '../interface'
import type { Year } from './equations/context'
import type { StateSpaceLikelihood } from './likelihood'

type Errors = (number | null)[]

function onLogScale(year: number, logValue: number, error: number | null = null): YearEstimate {
  const limit = (sign: number): number | null =>
    error === null ? null : Math.exp(logValue + sign * NORMAL_975 * error)
  return { year, estimate: Math.exp(logValue), low: limit(-1), high: limit(1) }
}

/** The mean over the varying ages. Where it cannot be negative, its band is made on the log scale. */
export function mortalityByYear(
  likelihood: StateSpaceLikelihood,
  point: Point,
  errors: Errors,
): YearMortality[] {
  const {
    graph,
    reported,
    years,
    data,
    settings,
    mortality: { deviations, varying },
  } = likelihood.design
  const byYear = (): number[] =>
    reported.map(({ mortality }) => likelihood.nodeValues[graph.reported[mortality]])
  const withoutDeviations = point.slice()
  for (const { index } of deviations.flat()) withoutDeviations[index] = 0
  likelihood.moveTo(withoutDeviations)
  const baselines = byYear()
  likelihood.moveTo(point)
  return byYear().map((mortality, t) => {
    const error = errors[graph.variableCount + reported[t].mortality]
    const limit = (sign: number): number | null => {
      if (error === null) return null
      const reach = sign * NORMAL_975 * error
      return settings.deviations === 'additive' ? mortality + reach : mortality * Math.exp(reach / mortality)
    }
    return {
      year: data.years[t],
      mortality,
      baseline: baselines[t],
      assumed: mean(varying.map((a) => data.mortality[t][a])),
      low: limit(-1),
      high: limit(1),
      negative: years[t].M.some((rate) => isNegative(evaluate(rate, likelihood.nodeValues))),
    }
  })
}

export function seriesAt(
  likelihood: StateSpaceLikelihood,
  point: Point,
  errors: Errors,
): ModelSeries & StockSeries {
  const { nodeValues, design } = likelihood
  const { graph, reported, years, data, fleets, mortality, parameters } = design
  likelihood.moveTo(point)
  const byCell = (valueOf: (year: Year, a: number) => number): CohortValue[] =>
    years.flatMap((stock) =>
      data.ages.map((age, a) => ({
        year: data.years[stock.t],
        age,
        cohort: data.years[stock.t] - age,
        value: valueOf(stock, a),
      })),
    )
  const ofReported = (key: 'logSsb' | 'logMeanF'): YearEstimate[] =>
    reported.flatMap(({ [key]: position }, t) =>
      position === undefined
        ? []
        : onLogScale(
            data.years[t],
            nodeValues[graph.reported[position]],
            errors[graph.variableCount + position],
          ),
    )
  const ofState = (year: number, { index }: Node): YearEstimate =>
    onLogScale(year, point[index], errors[index])
  const level = parameters.find(({ parameter }) => parameter === 'mLevel')
  const mLevel = level ? Math.exp(point[level.variable]) : 1
  const rhoAge = parameters.find(({ parameter }) => parameter === 'rhoAge')
  const isProportional = design.settings.deviations === 'proportional'
  return {
    epsilon: Object.fromEntries(
      mortality.deviations.map((states, t) => [
        data.years[t],
        states.length > 0 ? mean(states.map(({ index }) => point[index])) : 0,
      ]),
    ),
    numbers: byCell(({ logN }, a) => Math.exp(point[logN[a].index])),
    fishingMortality: byCell(({ F }, a) => evaluate(F[a], nodeValues)),
    naturalMortality: byCell(({ M }, a) => evaluate(M[a], nodeValues)),
    ...(data.whyNoSsb === undefined && { ssb: ofReported('logSsb') }),
    meanF: ofReported('logMeanF'),
    recruits: years.map(({ t, logN }) => ofState(data.years[t], logN[0])),
    drifts: fleets
      .filter(({ drift }) => drift.size > 0)
      .map(({ fleet, drift, firstYear }) => ({
        fleet: fleet.name,
        years: [onLogScale(firstYear, 0, 0), ...[...drift].map(([year, state]) => ofState(year, state))],
      })),
    mLevel,
    ...(rhoAge && { rhoAge: point[rhoAge.variable] }),
    ...(isProportional && { logMortalitySd: likelihood.tauAt(point) / (mLevel * mortality.meanKnown) }),
    notices: data.notices,
  }
}

/** The three years in which a drift takes its longest steps. They stand out even while its size is at the bound. */
export function steepestYears(drift: Map<number, Node>, point: Point): number[] {
  const levels = new Map([...drift].map(([year, { index }]) => [year, point[index]]))
  const at = (year: number): number => levels.get(year) ?? 0
  const step = (year: number): number => Math.abs(at(year) - at(year - 1))
  return [...drift.keys()].sort((a, b) => step(b) - step(a)).slice(0, 3)
}
