/** One run of one method. */
import type {
  ReferenceOptimum,
  CurvePoint,
  MethodTrace,
  Pair,
  Trial,
  PathPoint,
} from '@shared/runs/benchmark/schema'
import type { BenchmarkSettings } from '@shared/settings/benchmark'
import { differencedProduct } from '../optimise/differences'
import { axes } from '../optimise/matrices'
import { optimise, type OptimiseOptions, type OptimiseResult, type Progress } from '../optimise/optimise'
import { REASON_TEXTS } from '../optimise/reasons'
import { findMethod } from '../optimise/registry'
import { withBenchmarkProblem, type BenchmarkSource } from './source'
import { Meter, type BenchmarkProblem } from './meter'

export interface TrialTask {
  source: BenchmarkSource
  reference: ReferenceOptimum
  settings: BenchmarkSettings
  method: string
  /** Counts from 0. */
  trial: number
}

export interface TrialOutcome {
  trial: Trial
  curve: CurvePoint[]
}

/** The papers' own first steps land on some solutions at once, so these stay just short of them. */
const STEP_SCALES = { min: 0.51, max: 0.99 }
/** A flat valley should not end a search short of the minimum. */
const GRADIENT_TOLERANCE = 1e-10
const REPEAT = { underSeconds: 0.4, times: 2 }
const HESSIAN_STEP = 1e-6
const MAX_WAYPOINTS = 200
const MAX_HESSIANS = 40
/** A true Hessian takes n gradients. */
const MAX_HESSIAN_VARIABLES = 300

function stepScaleOf(trial: number, trials: number): number {
  const { min, max } = STEP_SCALES
  return min + (max - min) * (trials > 1 ? trial / (trials - 1) : 0.5)
}

function run<Result>(
  { source, reference, settings, method, trial }: TrialTask,
  extra: (benchmarked: BenchmarkProblem) => Partial<OptimiseOptions>,
  finish: (result: OptimiseResult, meter: Meter) => Result,
): Result {
  const { trials, differences, mostEvaluations, mostSeconds, seed } = settings
  return withBenchmarkProblem(source, { method, seed: seed + trial }, (benchmarked) => {
    const meter = new Meter(
      benchmarked,
      reference.minimum,
      !differences && findMethod(method).uses !== 'values',
    )
    const result = optimise(meter.problem, {
      ...benchmarked.options,
      method,
      stepScale: (benchmarked.options.stepScale ?? 1) * stepScaleOf(trial, trials),
      gradientTolerance: GRADIENT_TOLERANCE,
      mostEvaluations,
      mostSeconds,
      isCancelled: () => meter.gap <= reference.tolerance,
      ...extra(benchmarked),
    })
    if (result.reason === 'objective-error') throw result.error
    return finish(result, meter)
  })
}

function runOnce(task: TrialTask): TrialOutcome {
  return run(
    task,
    () => ({}),
    ({ steps, reason: exit }, { spending, curve, gap }) => {
      const solved = gap <= task.reference.tolerance
      const reason = solved ? 'target' : exit
      const stepScale = stepScaleOf(task.trial, task.settings.trials)
      const ending = reason === 'converged' ? 'converged, but short of the minimum' : REASON_TEXTS[reason]
      const trial = {
        ...spending,
        stepScale,
        steps,
        solved,
        reason,
        ending,
        gap: gap < Infinity ? gap : null,
      }
      return { trial, curve }
    },
  )
}

/** A short run mostly times the compiler's warming up, so it is repeated and the quickest is kept. */
export function runTrial(task: TrialTask): TrialOutcome {
  let quickest = runOnce(task)
  for (let k = 0; k < REPEAT.times && quickest.trial.seconds < REPEAT.underSeconds; k++) {
    const again = runOnce(task)
    if (again.trial.seconds < quickest.trial.seconds && again.trial.reason !== 'time-limit') quickest = again
  }
  return quickest
}

/** Runs a trial that took `steps` again, and looks into the method as it goes, which would have spoilt its timing. */
export function observeTrial(task: TrialTask & { steps: number }): MethodTrace {
  const { reference, method, steps } = task
  const seen: MethodTrace = { path: [], hessianErrors: [] }
  const wantsPath = reference.n === 2
  const wantsHessians =
    findMethod(method).family.endsWith('quasi-newton') && reference.n <= MAX_HESSIAN_VARIABLES
  if (!wantsPath && !wantsHessians) return seen

  const look = (benchmarked: BenchmarkProblem, progress: Progress): void => {
    const isDue = (max: number): boolean => progress.steps % Math.ceil((steps + 1) / max) === 0
    // The first steps are the long ones, so a path keeps them all.
    if (wantsPath && (progress.steps < MAX_WAYPOINTS || isDue(MAX_WAYPOINTS)))
      seen.path.push(waypoint(progress))
    if (!wantsHessians || !isDue(MAX_HESSIANS)) return
    const error = hessianError(benchmarked, progress)
    if (Number.isFinite(error)) seen.hessianErrors.push({ step: progress.steps, error })
  }
  return run(
    task,
    (benchmarked) => ({
      mostSteps: steps + 1,
      mostSeconds: undefined,
      onStep: (progress) => look(benchmarked, progress),
    }),
    ({ x }) => (wantsPath ? { ...seen, path: [...seen.path, { x: pairOf(x) }] } : seen),
  )
}

const pairOf = (vector: ArrayLike<number>): Pair => [vector[0], vector[1]]

function waypoint(progress: Progress): PathPoint {
  const basis = progress.inspect().basis?.map(pairOf)
  return { x: pairOf(progress.x), ...(basis?.flat().every(Number.isFinite) && { basis }) }
}

/** NaN if the method has no estimate yet. */
function hessianError(benchmarked: BenchmarkProblem, progress: Progress): number {
  const { hessian } = progress.inspect()
  if (!hessian) return NaN
  const { x } = progress
  const gradient = benchmarked.trueGradient(x)
  const truth = axes(x.length).map((axis) =>
    differencedProduct(benchmarked.trueGradient, x, gradient, axis, HESSIAN_STEP),
  )
  let [error, size] = [0, 0]
  truth.forEach((row, i) =>
    row.forEach((entry, j) => {
      error += (hessian[i][j] - entry) ** 2
      size += entry ** 2
    }),
  )
  return Math.sqrt(error / size)
}
