/** Drives the kernel's own outer search, which kernel/climb.ts explains. */
import { BOUNDS } from '@shared/settings/parameters'
import type { LocalOptimum, Optimisers } from '../../../laplace/maximise'
import { isCrawling } from '../../../laplace/crawling'
import { MAX_NEWTON_STEPS, TIGHT } from '../../../laplace/objective'
import { GAIN_TOLERANCE, type SearchOptions } from '../../../laplace/outer-search'
import type { Exit } from '../../../optimise/driver'
import { copyOf } from '../../../optimise/vectors'
import type { LoadedKernel } from '../loaded-kernel'

/** What the kernel's `takeStep` returns. */
const EXITS = [null, 'converged', 'no-descent'] as const
/**
 * A step that promises less than this is the last, and is taken on trust, if the gains are falling so fast that the next
 * would be within the usual tolerance.
 */
const LAST_GAIN = 20 * GAIN_TOLERANCE
/** A climb that crawls for longer is left to the general search, whose memory is longer. */
const MAX_STEPS = 200
/**
 * A search cannot make up more than `times` its next step's expected gain, `plus` a margin for a curved ridge. Nor can one
 * that has all but converged make up very many times that gain.
 */
const REACH = { times: 2, plus: 4, atMostTimes: 1000 }

interface ClimbOptions extends Pick<SearchOptions, 'hold' | 'startsNearOptimum'> {
  /** Makes it the climb of phase I, with no random effects, and with no cohort growing past this. */
  maxLogSize?: number
}

/** A search that can be stopped, looked at and continued. The kernel holds only the newest. */
export class Climb {
  /** What the planned step is expected to gain. */
  gain = Infinity
  private readonly countsBefore: LoadedKernel['counts']

  constructor(
    private readonly likelihood: LoadedKernel,
    start: Float64Array,
    { hold = [], startsNearOptimum = false, maxLogSize }: ClimbOptions = {},
  ) {
    const { kernel, values, lower, upper, design, counts } = likelihood
    const isPhaseOne = maxLogSize !== undefined
    this.countsBefore = { evaluations: counts.evaluations, gradients: counts.gradients }
    values.set(start)
    this.release()
    for (const variable of hold) lower[variable] = upper[variable] = start[variable]
    for (let variable = design.at.logSize; isPhaseOne && variable < upper.length; variable++)
      upper[variable] = Math.max(maxLogSize, start[variable])
    kernel.beginClimb(Number(startsNearOptimum), Number(isPhaseOne), Math.log(BOUNDS.sigma))
  }

  get logLik(): number {
    return -this.likelihood.kernel.climbValue()
  }

  /** Frees what was held. */
  release(): void {
    writeBounds(this.likelihood, this.likelihood.lower, this.likelihood.upper)
  }

  /** Climbs until a step would gain less than `tolerance`, or until `stopsEarly`, which is asked before each. */
  run(tolerance: number, maxSteps: number, stopsEarly?: () => boolean): Exit | 'stopped' {
    const { kernel, counts } = this.likelihood
    let exit: Exit | 'stopped' | null = Number.isFinite(this.logLik) ? null : 'infeasible-start'
    const before = kernel.climbEvaluations()
    for (let steps = 0; !exit; steps++) {
      this.gain = kernel.planStep()
      if (steps === maxSteps) exit = 'step-limit'
      else if (isCrawling(steps, kernel.climbEvaluations() - before)) exit = 'no-descent'
      else exit = stopsEarly?.() ? 'stopped' : EXITS[kernel.takeStep(tolerance)]
    }
    counts.evaluations = this.countsBefore.evaluations + kernel.climbEvaluations()
    counts.gradients = this.countsBefore.gradients + kernel.climbGradients()
    return exit
  }

  /** The point reached, or this share of the planned step beyond it. */
  point(share = 0): Float64Array {
    this.likelihood.kernel.endClimb(share)
    return copyOf(this.likelihood.values)
  }

  /** While a step is planned: what the search expects to gain if nothing is held but `variable`, at `value`. */
  gainWith(variable = -1, value = 0): number {
    const { kernel, seedGradient: lower, seedStep: upper } = this.likelihood
    writeBounds(this.likelihood, lower, upper)
    if (variable >= 0) lower[variable] = upper[variable] = value
    return kernel.gainWithin(lower.byteOffset, upper.byteOffset)
  }

  /** The same, with all the variances as they are at `point`. */
  gainAt(point: Float64Array): number {
    const { kernel, seedStep } = this.likelihood
    seedStep.set(point)
    return kernel.gainWithin(seedStep.byteOffset, seedStep.byteOffset)
  }
}

function writeBounds({ map }: LoadedKernel, lower: Float64Array, upper: Float64Array): void {
  for (let slot = 0; slot < map.variableOf.length; slot++) {
    lower[map.variableOf[slot]] = map.lower[slot]
    upper[map.variableOf[slot]] = map.upper[slot]
  }
}

/** Climbs to the optimum, and leaves the kernel there. Null if the search fails. */
export function climbFrom(
  likelihood: LoadedKernel,
  start: Float64Array,
  { maxSteps = likelihood.hints.maxSteps, estimatesOnly }: Optimisers,
  options: SearchOptions = {},
): LocalOptimum | null {
  const { gainTolerance, toBeat = -Infinity } = options
  const climb = new Climb(likelihood, start, options)
  const cannotWin = (): boolean =>
    toBeat - climb.logLik > Math.min(REACH.times * climb.gain + REACH.plus, REACH.atMostTimes * climb.gain)
  let gainBefore = 0
  const isLastStep = (): boolean => {
    const isLast =
      gainTolerance === undefined && climb.gain < LAST_GAIN && climb.gain ** 2 < GAIN_TOLERANCE * gainBefore
    gainBefore = climb.gain
    return isLast
  }
  const ending = climb.run(
    gainTolerance ?? GAIN_TOLERANCE,
    Math.min(maxSteps, MAX_STEPS),
    () => cannotWin() || isLastStep(),
  )
  // A search that was given up has answered its question, and so has not failed.
  const exit = ending === 'stopped' ? 'converged' : ending
  if (exit === 'no-descent' || exit === 'infeasible-start' || (exit === 'step-limit' && maxSteps > MAX_STEPS))
    return null
  if (exit !== 'converged' || gainTolerance !== undefined || cannotWin())
    return { values: climb.point(), logLik: climb.logLik, exit }

  const values = climb.point(1)
  if (estimatesOnly) return { values, logLik: climb.logLik + climb.gain, exit }
  const logLik = -likelihood.kernel.findMode(TIGHT.decrement, TIGHT.gradientNorm, MAX_NEWTON_STEPS)
  return logLik > climb.logLik - LAST_GAIN ? { values: copyOf(likelihood.values), logLik, exit } : null
}
