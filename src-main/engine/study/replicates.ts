/** Simulating and fitting. A fit sees the data alone: the truth is used only afterwards, to judge its interval. */
import type { Replicate, ReplicateDetails } from '@shared/runs/study/schema'
import { BOUNDS } from '@shared/settings/parameters'
import type { Estimator } from '@shared/settings/study'
import { estimatorsOf, measures, type ReplicateSeries } from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import { calibrateFit } from '../inference/calibration'
import { profileHolds } from './coverage'
import { EXIT_REASONS } from '../laplace/maximise'
import type { DataSet, Model } from '../models/model'
import { streamFor } from '../numerics/random'
import { simulatorOf, type Study } from './simulate'

interface Task extends Pick<Study, 'design' | 'engineVersion'> {
  series: ReplicateSeries
  estimator: Estimator
  replicate: number
}

type Fitted = { replicate: number; tau: number } & ReplicateDetails

function fit(model: Model, { design, series, estimator, replicate }: Task, started: number): Fitted | string {
  const { outer, inner, innerTolerance } = estimator
  const estimatesOnly = !measures(design, 'power') && !measures(design, 'coverage')
  return model.withFit({ outer, inner, innerTolerance, estimatesOnly }, (likelihood, optima) => {
    const { best, atBound } = optima
    const exit = best.exit === 'converged' ? atBound.exit : best.exit
    if (exit !== 'converged') return EXIT_REASONS[exit]
    const estimate: Fitted = { replicate, tau: likelihood.tauAt(best.values) }
    if (likelihood.degeneracyAt?.(best.values)) estimate.unidentified = 1
    if (measures(design, 'time')) estimate.seconds = (performance.now() - started) / 1000
    if (measures(design, 'power')) estimate.likelihoodRatio = Math.max(2 * (best.logLik - atBound.logLik), 0)
    if (measures(design, 'coverage') && !series.isNull && !estimator.calibrate) {
      const holds = profileHolds(likelihood, optima, series.truth.tau)
      if (holds === null) return 'a refit for the profile did not converge'
      estimate.covered = Number(holds)
    }
    return estimate
  })
}

function calibrated(model: Model, plain: Fitted, task: Task, started: number): Fitted {
  const { design, series, estimator, replicate } = task
  const seed = Math.floor(2 ** 32 * streamFor(design.seed, 'studyCalibrationSeed', replicate).uniform())
  const replicates = typeof estimator.calibrate === 'number' ? estimator.calibrate : undefined
  const { tau, pValue, interval95 } = calibrateFit(model, { seed, replicates })
  const trueTau = Math.max(series.truth.tau, BOUNDS.tau)
  const covered = interval95[0] <= trueTau && trueTau <= Math.max(interval95[1] ?? Infinity, BOUNDS.tau)
  const estimate = { ...plain, tau, pValue, covered: Number(covered) }
  if (measures(design, 'time')) estimate.seconds = (performance.now() - started) / 1000
  return estimate
}

/** The estimate, or why there is none. */
function estimate(data: DataSet, task: Task): Fitted | string {
  const flaw = data.flaw()
  if (flaw) return flaw
  const { estimator, series } = task
  const started = performance.now()
  try {
    const model = data.modelOf(estimator.model, task.engineVersion)
    const plain = fit(model, task, started)
    const calibrates = typeof plain !== 'string' && estimator.calibrate && !series.isNull
    return calibrates ? calibrated(model, plain, task, started) : plain
  } catch (error) {
    if (error instanceof InputError) return error.problems[0].cause
    throw error
  }
}

/** Replicates `first` up to `first + count` of one series, by estimator. All estimators fit the same data. */
export function runReplicates(
  { design, basis, engineVersion }: Study,
  series: ReplicateSeries,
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
