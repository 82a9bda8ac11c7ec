/** What a simulation keeps of a fit, as plain data. It suits any model of the same ages that starts in the same year. */
import type { StateSpaceResult } from '@shared/results/fit'
import { PARAMETERS, SCALES, type ParameterKey } from '@shared/settings/parameters'
import type { Point } from '../../interface'
import type { Design } from '../design'

export interface FittedStock {
  /** On the search scale, under every place that shares the value. */
  parameters: Record<string, number>
  /** By year, then age. */
  logN: number[][]
  /** The same, with 0 at an age without fishing. */
  logF: number[][]
}

const placeOf = ({ parameter, name, at, withAge }: ParameterKey): string =>
  [parameter, at, withAge, name].join(' ')

function byPlace(
  { parameters }: Design,
  valueOf: (one: Design['parameters'][number]) => number,
): FittedStock['parameters'] {
  return Object.fromEntries(
    parameters.flatMap((one) => one.places.map((key) => [placeOf(key), valueOf(one)])),
  )
}

export function fittedAtPoint(design: Design, point: Point): FittedStock {
  return {
    parameters: byPlace(design, ({ variable }) => point[variable]),
    logN: design.years.map(({ logN }) => logN.map(({ index }) => point[index])),
    logF: design.years.map(({ logF }) => logF.map((state) => (state ? point[state.index] : 0))),
  }
}

export function fittedInResult(design: Design, result: StateSpaceResult): FittedStock {
  const estimates = new Map(result.estimates.map((one) => [placeOf(one), one.value]))
  const logsOf = (cells: StateSpaceResult['numbers']): number[][] =>
    [...Map.groupBy(cells, ({ year }) => year).values()].map((ages) =>
      ages.map(({ value }) => (value > 0 ? Math.log(value) : 0)),
    )
  return {
    parameters: byPlace(design, (one) =>
      SCALES[PARAMETERS[one.parameter].scale].toVariable(estimates.get(placeOf(one)) ?? NaN),
    ),
    logN: logsOf(result.numbers),
    logF: logsOf(result.fishingMortality),
  }
}

/**
 * A point to simulate from. The deviations and drifts, which a simulation draws, are 0, and so is a parameter that
 * the fit lacked. `sources` gives the fitted fleet that each added one copies.
 */
export function pointOf(design: Design, fitted: FittedStock, sources = new Map<string, string>()): Point {
  const point = new Float64Array(design.graph.variableCount)
  for (const { t, logN, logF } of design.years) {
    logN.forEach(({ index }, a) => (point[index] = fitted.logN[t][a]))
    for (const [a, state] of logF.entries()) if (state) point[state.index] = fitted.logF[t][a]
  }
  for (const one of design.parameters) {
    const place = placeOf({ ...one, name: sources.get(one.name ?? '') ?? one.name })
    point[one.variable] = Object.hasOwn(fitted.parameters, place)
      ? fitted.parameters[place]
      : (one.fixedAt ?? 0)
  }
  return point
}
