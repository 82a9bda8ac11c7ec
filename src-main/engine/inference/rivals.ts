/** Fits the ladder of rivals, each rung with and without varying mortality. */
import type { YearEstimate } from '@shared/results/fit'
import type { Rivals, Rung } from '@shared/results/rivals'
import { faultOf } from '@shared/results/verdict'
import type { FitSettings } from '@shared/settings/fit'
import { RUNG_IDS, rungChoices, type RungId } from '@shared/settings/state-space/rungs'
import type { Stock } from '@shared/stock/stock'
import { DEFAULT_OPTIMISERS } from '../laplace/maximise'
import { modelOf, refuseUnlessStateSpace, type Model, type Point } from '../models/model'
import { ALONE } from '../team'
import { fitModel } from './fit-stock'
import { searchedOnce, type Sharing } from './searched-once'

function largestChange(years: YearEstimate[]): Omit<Rung['drifts'][number], 'fleet'> {
  const byValue = years.toSorted((a, b) => a.estimate - b.estimate)
  const [from, to] = [byValue[0], byValue[byValue.length - 1]].sort((a, b) => a.year - b.year)
  return { from: from.year, to: to.year, multiple: to.estimate / from.estimate }
}

function sizesAt(model: Model, point: Point): Pick<Rung, 'mLevel' | 'yearEffects' | 'drifts'> {
  const { mLevel = 1, drifts = [] } = model.seriesAt(point, [])
  return {
    mLevel,
    yearEffects: model
      .parameters()
      .filter(({ parameter }) => parameter === 'omega')
      .map(({ name = '', variable }) => ({ fleet: name, sd: Math.sqrt(point[variable]) })),
    drifts: drifts.map(({ fleet, years }) => ({ fleet, ...largestChange(years) })),
  }
}

function fitRung(id: RungId, model: Model): Rung {
  const constant: Point[] = []
  const result = fitModel(model, DEFAULT_OPTIMISERS, {
    onOptima: ({ atBound }) => constant.push(atBound.values.slice()),
  })
  if (!result) {
    const nothing = { constantLogLik: NaN, likelihoodRatio: NaN, tau: NaN, mLevel: NaN }
    return { id, ...nothing, fault: 'not-converged', yearEffects: [], drifts: [] }
  }
  const { logLik, likelihoodRatio, tau } = result
  const fault = faultOf(result)
  return {
    id,
    constantLogLik: logLik - likelihoodRatio / 2,
    likelihoodRatio,
    tau,
    ...(fault && { fault }),
    ...sizesAt(model, constant[0]),
  }
}

/** Always with the default optimisers. Throws an InputError for a cohort model. */
export function fitRivals(
  stock: Stock,
  { model }: Pick<FitSettings, 'model'>,
  { team = ALONE, search }: Sharing = {},
  onProgress?: (share: number) => void,
): Rivals {
  refuseUnlessStateSpace(model, 'The rivals')
  let done = 0
  // The top rungs take longest, so they go first, and no thread is left to finish one alone.
  const ids = RUNG_IDS.toReversed()
  const rungs = team.map(
    ids.length,
    (index) => fitRung(ids[index], searchedOnce(modelOf(stock, rungChoices(model, ids[index])), { search })),
    () => onProgress?.(++done / RUNG_IDS.length),
  )
  return { rungs: rungs.reverse() }
}
