/** Where a fit starts. It owes nothing to any earlier fit. */
import { PARAMETERS, SCALES, type ParameterKey, type ParameterName } from '@shared/settings/parameters'
import { mean } from '@shared/statistics'
import type { Node } from '../../../laplace/graph/builder'
import type { LoadedGraph } from '../../../laplace/graph/loaded-graph'
import type { RandomStream } from '../../../numerics/random'
import type { Point } from '../../interface'
import type { Design } from '../design'

const START_F = 0.3

/** The process errors start small: with large ones the states can settle on a poorer mode. The rest start at 0. */
const STARTS: Partial<Record<ParameterName, number>> = {
  tau: 0.1,
  sigma: 0.5,
  omega: 0.2,
  eta: 0.05,
  sdF: 0.17,
  sdN: 0.2,
  rhoF: 0.5,
}
const START_RECRUIT_SD = 0.5

export function startOf(design: Design, loaded: LoadedGraph): Point {
  const { years, parameters, typicalLogN, fleets, data, reported, graph } = design
  const { values, nodeValues, kernel } = loaded
  values.fill(0)
  for (const { logN, logF } of years) {
    logN.forEach(({ index }, a) => (values[index] = typicalLogN[a]))
    for (const state of logF) if (state) values[state.index] = Math.log(START_F)
  }
  for (const { parameter, variable, at, fixedAt } of parameters) {
    const start = parameter === 'sdN' && at === data.ages[0] ? START_RECRUIT_SD : STARTS[parameter]
    values[variable] =
      fixedAt ?? (start === undefined ? 0 : SCALES[PARAMETERS[parameter].scale].toVariable(start))
  }

  // Catchability and recruitment then take the values that suit these numbers.
  kernel.evaluateJoint()
  const byQ = Map.groupBy(
    fleets.flatMap(({ observations }) => observations),
    ({ logQ }) => logQ?.index,
  )
  const logSsb = mean(reported.map(({ logSsb = 0 }) => nodeValues[graph.reported[logSsb]]))
  for (const { parameter, variable } of parameters.filter(({ isFixed }) => !isFixed)) {
    if (parameter === 'q')
      values[variable] = -mean((byQ.get(variable) ?? []).map(({ residual }) => nodeValues[residual.index]))
    if (parameter === 'meanRecruits') values[variable] = typicalLogN[0]
    if (parameter === 'recruitCrowding') values[variable] = -logSsb - 0.5
    if (parameter === 'recruitSlope') values[variable] = typicalLogN[0] - logSsb + 0.5
  }
  return values.slice()
}

/** Puts into `start` whatever its design shares with that of `point`, which has the same years or more. */
export function carryOver(from: Design, point: Point, to: Design, start: Point): Point {
  const copy = (target?: Node | null, source?: Node | null): void => {
    if (target && source) start[target.index] = point[source.index]
  }
  for (const { t, logN, logF } of to.years) {
    logN.forEach((state, a) => copy(state, from.years[t].logN[a]))
    logF.forEach((state, a) => copy(state, from.years[t].logF[a]))
    to.mortality.deviations[t].forEach((state, row) => copy(state, from.mortality.deviations[t][row]))
  }
  for (const { fleet, drift } of to.fleets) {
    const same = from.fleets.find((other) => other.fleet.name === fleet.name)
    for (const [year, state] of drift) copy(state, same?.drift.get(year))
  }
  const keyOf = ({ parameter, name, at, withAge }: ParameterKey): string =>
    JSON.stringify([parameter, name, at, withAge])
  const known = new Map(from.parameters.map((one) => [keyOf(one), point[one.variable]]))
  for (const one of to.parameters) start[one.variable] = known.get(keyOf(one)) ?? start[one.variable]
  return start
}

/** The SDs of a restart's scatter: of a variance on the log scale, and of any other parameter. */
const SCATTER = { variance: 1, other: 0.3 }
/** A variance at its bound is scattered around this instead. */
const SMALL_VARIANCE = 0.05 ** 2
const MAX_START_CORRELATION = 0.9

/** Moves each free parameter at random. A `reach` below 1 keeps it nearer to `centre`. */
export function scatter({ parameters }: Design, centre: Point, random: RandomStream, reach: number): Point {
  const start = centre.slice()
  for (const { parameter, variable, lower, upper } of parameters.filter(({ isFixed }) => !isFixed)) {
    // A covariate's effect has the covariate's own units, in which no one scatter would be safe.
    const shift = parameter === 'beta' ? 0 : reach * random.normal()
    const moved =
      PARAMETERS[parameter].scale === 'square'
        ? Math.max(centre[variable], SMALL_VARIANCE) * Math.exp(SCATTER.variance * shift)
        : centre[variable] + SCATTER.other * shift
    const [low, high] = upper < 1 ? [-MAX_START_CORRELATION, MAX_START_CORRELATION] : [lower, upper]
    start[variable] = Math.min(Math.max(moved, low), high)
  }
  return start
}
