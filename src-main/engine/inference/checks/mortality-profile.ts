/** The profile of M, the level of natural mortality, and how τ moves along it. */
import type { Finding, MortalityProfile } from '@shared/results/checks'
import { PROFILE_CUTOFF } from '@shared/settings/model'
import { extent, fixed } from '@shared/numbers'
import { maximiseLikelihood, type LocalOptimum } from '../../laplace/maximise'
import { measureUncertainty } from '../../laplace/uncertainty'
import {
  isUsable,
  endingOf,
  failureNote,
  finding,
  highest,
  NOTABLE_GAIN,
  REFITTING,
  type CheckContext,
} from './context'
import type { SimulableLikelihood, SimulableModel } from '../../models/model'

const MAX_FIRST_STEP = 0.02
/** Far from the fit, each step in M is this share of the distance already covered. */
const GROWTH = 0.2
/** An M this far from the fit's is past belief, so the profile ends there. */
const MAX_CHANGE = 2
/** A side ends after this many refits in a row have failed. */
const MAX_FAILURES = 3
const USUAL_POINTS = 35
const STEPS_PER_STANDARD_ERROR = 3
/** A side ends once its deviance has risen this far. */
const SCAN_DEVIANCE = 12
/** The 1% point: catches tell little of the level, so a given one is questioned only on strong grounds. */
const DOUBT_GIVEN_LEVEL = 6.635
/** Each point is also searched from this τ, since the peak can change sides along the profile. */
const OTHER_TAU = 0.15

interface Scan {
  optima: LocalOptimum[]
  failed: number
  gaveUp: boolean
}

function scan(context: CheckContext, step: number): Scan {
  const { model, best, onProgress } = context
  const { variable, lower: least } = model.level
  const walkBothWays = (likelihood: SimulableLikelihood): Scan => {
    const start = best.values[variable]
    const optima: LocalOptimum[] = []
    let failed = 0
    const refit = (from: LocalOptimum, M: number): LocalOptimum | null => {
      const moved = from.values.with(variable, M)
      const starts =
        model.settings.fix?.tau === undefined ? [moved, likelihood.withTau(moved, OTHER_TAU)] : [moved]
      const ends = starts
        .map((one) => maximiseLikelihood(likelihood, REFITTING, one))
        .filter((optimum) => isUsable(context, endingOf(likelihood, optimum)))
      if (ends.length === 0) failed++
      else optima.push(highest(ends, ({ logLik }) => logLik))
      onProgress(Math.min((optima.length + failed) / USUAL_POINTS, 1))
      return ends.length === 0 ? null : optima[optima.length - 1]
    }
    // Under REML the fit integrates M out, so its own likelihood does not compare with these.
    const centre = refit(best, start) ?? best
    /** Follows the profile to one side. Gives true if refits failed before it ended. */
    const walk = (direction: number): boolean => {
      let [last, change, failures] = [centre, 0, 0]
      while (change < MAX_CHANGE && 2 * (centre.logLik - last.logLik) < SCAN_DEVIANCE) {
        if (direction < 0 && start - change <= least) break
        change = Math.min(change + Math.max(step, GROWTH * change), MAX_CHANGE)
        const next = refit(last, Math.max(start + direction * change, least))
        last = next ?? last
        failures = next ? 0 : failures + 1
        if (failures === MAX_FAILURES) break
      }
      return failures > 0
    }
    walk(-1)
    const gaveUp = walk(1)
    return { optima: optima.sort((a, b) => a.values[variable] - b.values[variable]), failed, gaveUp }
  }
  return model.withLikelihood(walkBothWays, [variable])
}

type Points = MortalityProfile['points']

/** Where the profile crosses the cutoff, on the signed root's scale, on which it is nearly straight. */
function crossing(inside: Points[number], outside: Points[number]): number {
  const [from, to, cutoff] = [inside.deviance, outside.deviance, PROFILE_CUTOFF].map(Math.sqrt)
  return inside.M + ((cutoff - from) / (to - from)) * (outside.M - inside.M)
}

/** The 95% range of M less `origin`. A side without a limit says why. */
function supported(
  model: SimulableModel,
  points: Points,
  origin: number,
  gaveUp: boolean,
): { words: string; openSide: string | null } {
  const isInside = ({ deviance }: Points[number]): boolean => deviance <= PROFILE_CUTOFF
  const [first, last] = [points.findIndex(isInside), points.findLastIndex(isInside)]
  const [openBelow, openAbove] = [first === 0, last === points.length - 1]
  const shown = (M: number): string => fixed(M - origin, 3)
  const failure = 'refits beyond it found no proper peak'
  const low = openBelow
    ? `${shown(points[0].M)} (${points[0].M <= model.level.lower ? 'where mortality reaches 0' : failure})`
    : shown(crossing(points[first], points[first - 1]))
  const high = openAbove
    ? `${shown(points[last].M)} or more (${gaveUp ? failure : 'the profile ends there'})`
    : shown(crossing(points[last], points[last + 1]))
  const [least, most] = extent(points.filter(isInside).map(({ tau }) => tau)).map((tau) => fixed(tau, 3))
  const tau = least === most ? `τ stays at ${least}` : `τ lies from ${least} to ${most}`
  const openSide = openBelow ? (openAbove ? 'on either side' : 'from below') : openAbove ? 'from above' : null
  return { words: `from ${low} to ${high}, over which ${tau}`, openSide }
}

function judge({ model, likelihood, best }: CheckContext, points: Points, gaveUp: boolean): Finding {
  const M = best.values[model.level.variable]
  if (likelihood.map.slotOf[model.level.variable] >= 0) {
    const { words, openSide } = supported(model, points, 0, gaveUp)
    return openSide
      ? finding(
          'caution',
          `The data do not limit M ${openSide}: they allow it ${words}. Give a known mortality if there is one.`,
        )
      : finding('pass', `The data allow M ${words}.`)
  }
  const given = highest(points, (point) => -Math.abs(point.M - M))
  if (given.deviance <= DOUBT_GIVEN_LEVEL) {
    const { words } = supported(model, points, M, gaveUp)
    return finding(
      'pass',
      `The mortality given stands at the 1% level. The 95% range of a change to it runs ${words}.`,
    )
  }
  const top = highest(points, ({ deviance }) => -deviance)
  const change = `${top === points.at(-1) ? 'at least' : 'about'} ${fixed(Math.abs(top.M - M), 2)} ${top.M > M ? 'higher' : 'lower'}`
  const floor = top.M <= model.level.lower ? 'it reaches 0 and ' : ''
  return finding(
    'caution',
    `The data prefer a mortality ${change} than given (deviance ${fixed(given.deviance, 1)}), where ${floor}the fitted τ is ${fixed(top.tau, 3)}. Catches can mislead about the level, so take this as a sign of misfit.`,
  )
}

export function checkMortalityProfile(context: CheckContext): MortalityProfile {
  const { model, likelihood, best } = context
  const isFree = likelihood.map.slotOf[model.level.variable] >= 0
  const error = isFree ? measureUncertainty(likelihood, best).standardErrors[model.level.variable] : null
  const { optima, failed, gaveUp } = scan(
    context,
    Math.min((error ?? Infinity) / STEPS_PER_STANDARD_ERROR, MAX_FIRST_STEP),
  )
  const failures = failureNote(failed, optima.length + failed)
  if (optima.length < 3)
    return { ...finding('skipped', 'M could not be profiled.', failures), points: [], failed }
  const top = highest(optima, ({ logLik }) => logLik)
  const points = optima.map((optimum) => ({
    M: optimum.values[model.level.variable],
    deviance: 2 * (top.logLik - optimum.logLik),
    tau: likelihood.tauAt(optimum.values),
  }))
  const { status, reading } = judge(context, points, gaveUp)
  // Only the refits that have the fit's own likelihood, and that it could have reached, can beat it.
  const isRival = (optimum: LocalOptimum): boolean =>
    isFree
      ? model.settings.likelihood === 'ml'
      : optimum.values[model.level.variable] === best.values[model.level.variable]
  const rival = highest([best, ...optima.filter(isRival)], ({ logLik }) => logLik)
  const higher =
    rival.logLik > best.logLik + NOTABLE_GAIN &&
    `It met a higher peak than the fit's, at τ = ${fixed(likelihood.tauAt(rival.values), 3)}.`
  return { ...finding(higher ? 'caution' : status, reading, higher, failures), points, failed }
}
