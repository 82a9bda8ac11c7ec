/** Simulating and fitting. A fit sees the data alone: the truth is used only afterwards, to judge its interval. */
import type { Replicate, ReplicateDetails } from '@shared/results/study'
import { BOUNDS, resolveModel } from '@shared/settings/model'
import type { Estimator, StudyDesign } from '@shared/settings/study'
import { estimatorsOf, measures, type Series } from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import { calibrateFit } from '../inference/calibration'
import { buildDesign, type Design } from '../models/cohort/design'
import { EXIT_REASONS } from '../models/cohort/exits'
import type { ModelData } from '../models/cohort/data/model-data'
import { isDegenerate, tauOf, withFit } from '../models/cohort/search/optima'
import type { Basis } from '../models/cohort/simulate/snapshot'
import { profileHolds } from './coverage'
import { simulatorOf, streamFor } from './simulate'

/** All that a study's numbers depend on. */
export interface Study {
  design: StudyDesign
  /** For the `fit` generator. */
  basis?: Basis
  /** The one that began it; by default this one. */
  engineVersion?: number
}

interface Task extends Pick<Study, 'design' | 'engineVersion'> {
  series: Series
  estimator: Estimator
  replicate: number
}

type Estimate = { replicate: number; tau: number } & ReplicateDetails

function fit(
  layout: Design,
  { design, series, estimator, replicate }: Task,
  started: number,
): Estimate | string {
  return withFit(layout, estimator, (likelihood, peaks) => {
    const { best, atBound } = peaks
    const exit = best.exit === 'converged' ? atBound.exit : best.exit
    if (exit !== 'converged') return EXIT_REASONS[exit]
    const estimate: Estimate = { replicate, tau: tauOf(layout, best) }
    if (isDegenerate(layout, best)) estimate.unidentified = 1
    if (measures(design, 'time')) estimate.seconds = (performance.now() - started) / 1000
    if (measures(design, 'power')) estimate.likelihoodRatio = Math.max(2 * (best.logLik - atBound.logLik), 0)
    if (measures(design, 'coverage') && !series.isNull && !estimator.calibrate) {
      const holds = profileHolds(likelihood, peaks, series.truth.tau)
      if (holds === null) return 'a refit for the profile did not converge'
      estimate.covered = Number(holds)
    }
    return estimate
  })
}

function calibrated(layout: Design, plain: Estimate, task: Task, started: number): Estimate {
  const { design, series, estimator, replicate } = task
  const seed = Math.floor(2 ** 32 * streamFor(design.seed, 'calibration', replicate).uniform())
  const replicates = typeof estimator.calibrate === 'number' ? estimator.calibrate : undefined
  const { tau, pValue, interval95 } = calibrateFit(layout, { seed, replicates })
  const trueTau = Math.max(series.truth.tau, BOUNDS.tau)
  const covered = interval95[0] <= trueTau && trueTau <= Math.max(interval95[1] ?? Infinity, BOUNDS.tau)
  const estimate = { ...plain, tau, pValue, covered: Number(covered) }
  if (measures(design, 'time')) estimate.seconds = (performance.now() - started) / 1000
  return estimate
}

export function whyUnusable(data: ModelData): string | null {
  if (data.indices.length === 0) return 'no survey index was left'
  if (!data.indices.every(({ value }) => value > 0 && value < Infinity))
    return 'a simulated index was too large or too small to hold as a number'
  return null
}

/** The estimate, or why there is none. */
function estimate(data: ModelData, task: Task): Estimate | string {
  const flaw = whyUnusable(data)
  if (flaw) return flaw
  const { estimator, series } = task
  const started = performance.now()
  try {
    const layout = buildDesign(data, resolveModel(estimator.model, data.mortalityIsKnown))
    layout.engineVersion = task.engineVersion
    const plain = fit(layout, task, started)
    const calibrates = typeof plain !== 'string' && estimator.calibrate && !series.isNull
    return calibrates ? calibrated(layout, plain, task, started) : plain
  } catch (error) {
    if (error instanceof InputError) return error.problems[0].cause
    throw error
  }
}

/** Replicates `first` up to `first + count` of one series, by estimator. All estimators fit the same data. */
export function runReplicates(
  { design, basis, engineVersion }: Study,
  series: Series,
  first: number,
  count: number,
): Replicate[][] {
  const simulate = simulatorOf(series, design.seed, basis)
  const estimators = estimatorsOf(design)
  const results = estimators.map((): Replicate[] => [])
  for (let replicate = first; replicate < first + count; replicate++) {
    const data = simulate(replicate)
    estimators.forEach((estimator, position) => {
      const outcome = estimate(data, { design, engineVersion, series, estimator, replicate })
      results[position].push(
        typeof outcome === 'string' ? { replicate, tau: null, failure: outcome } : outcome,
      )
    })
  }
  return results
}
