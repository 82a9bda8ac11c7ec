/** The profile of M, the level of natural mortality, and how τ moves along it. */
import type { Finding, MortalityProfile } from '@shared/results/checks'
import { PROFILE_CUTOFF } from '@shared/settings/model'
import { extent, fixed } from '@shared/numbers'
import { maximiseLikelihood, type LocalOptimum } from '../../laplace/maximise'
import type { Design } from '../../models/cohort/design'
import { withKernel } from '../../models/cohort/wasm'
import { Likelihood } from '../../models/cohort/likelihood'
import { lowerBound, mapParameters } from '../../models/cohort/parameters'
import { tauOf, withTau } from '../../models/cohort/search/optima'
import { measureUncertainty } from '../../laplace/uncertainty'
import {
  counts,
  endingOf,
  failureNote,
  finding,
  highest,
  SAME_PEAK,
  REFITTING,
  type Subject,
} from './context'

const LONGEST_FIRST_STEP = 0.02
/** Further out, a step is this share of the way so far. */
const GROWTH = 0.2
/** An M this far from the fit's is past belief, so the profile ends there. */
const MOST_CHANGE = 2
/** A side ends after this many refits in a row have failed. */
const MOST_FAILURES = 3
const USUAL_POINTS = 35
const STEPS_PER_STANDARD_ERROR = 3
/** A side ends once its deviance has risen this far. */
const SCAN_DEVIANCE = 12
/** The 1% point: catches tell little of the level, so a given one is questioned only on strong grounds. */
const DOUBT_GIVEN_LEVEL = 6.635
/** Each point is also searched from this τ, since the peak can change sides along the profile. */
const OTHER_TAU = 0.15

function scan(subject: Subject, step: number): { peaks: LocalOptimum[]; failed: number; gaveUp: boolean } {
  const { design, best, onProgress } = subject
  const { at } = design
  return withKernel((kernel) => {
    const likelihood = new Likelihood(kernel, design, mapParameters(design, { fixed: [at.M] }))
    const least = lowerBound(design, at.M)
    const start = best.values[at.M]
    const peaks: LocalOptimum[] = []
    let failed = 0
    const refit = (from: LocalOptimum, M: number): LocalOptimum | null => {
      const moved = from.values.with(at.M, M)
      const starts =
        design.model.fix?.tau === undefined ? [moved, withTau(design, moved, OTHER_TAU)] : [moved]
      const ends = starts
        .map((one) => maximiseLikelihood(likelihood, REFITTING, one))
        .filter((peak) => counts(subject, endingOf(design, peak)))
      if (ends.length === 0) failed++
      else peaks.push(highest(ends, ({ logLik }) => logLik))
      onProgress(Math.min((peaks.length + failed) / USUAL_POINTS, 1))
      return ends.length === 0 ? null : peaks[peaks.length - 1]
    }
    // Under REML the fit integrates M out, so its own likelihood does not compare with these.
    const centre = refit(best, start) ?? best
    /** True if it gave up. */
    const walk = (direction: number): boolean => {
      let [last, change, failures] = [centre, 0, 0]
      while (change < MOST_CHANGE && 2 * (centre.logLik - last.logLik) < SCAN_DEVIANCE) {
        if (direction < 0 && start - change <= least) break
        change = Math.min(change + Math.max(step, GROWTH * change), MOST_CHANGE)
        const next = refit(last, Math.max(start + direction * change, least))
        last = next ?? last
        failures = next ? 0 : failures + 1
        if (failures === MOST_FAILURES) break
      }
      return failures > 0
    }
    walk(-1)
    const gaveUp = walk(1)
    return { peaks: peaks.sort((a, b) => a.values[at.M] - b.values[at.M]), failed, gaveUp }
  })
}

type Points = MortalityProfile['points']

/** Where the profile crosses the cutoff, on the signed root's scale, on which it is nearly straight. */
function crossing(inside: Points[number], outside: Points[number]): number {
  const [from, to, cutoff] = [inside.deviance, outside.deviance, PROFILE_CUTOFF].map(Math.sqrt)
  return inside.M + ((cutoff - from) / (to - from)) * (outside.M - inside.M)
}

/** The 95% range of M less `origin`. A side without a limit says why. */
function supported(
  design: Design,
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
    ? `${shown(points[0].M)} (${points[0].M <= lowerBound(design, design.at.M) ? 'where mortality reaches 0' : failure})`
    : shown(crossing(points[first], points[first - 1]))
  const high = openAbove
    ? `${shown(points[last].M)} or more (${gaveUp ? failure : 'the profile ends there'})`
    : shown(crossing(points[last], points[last + 1]))
  const [least, most] = extent(points.filter(isInside).map(({ tau }) => tau)).map((tau) => fixed(tau, 3))
  const tau = least === most ? `τ stays at ${least}` : `τ lies from ${least} to ${most}`
  const openSide = openBelow ? (openAbove ? 'on either side' : 'from below') : openAbove ? 'from above' : null
  return { words: `from ${low} to ${high}, over which ${tau}`, openSide }
}

function judge({ design, likelihood, best }: Subject, points: Points, gaveUp: boolean): Finding {
  const M = best.values[design.at.M]
  if (likelihood.map.slotOf[design.at.M] >= 0) {
    const { words, openSide } = supported(design, points, 0, gaveUp)
    return openSide
      ? finding(
          'caution',
          `The data do not limit M ${openSide}: they allow it ${words}. Give a known mortality if there is one.`,
        )
      : finding('pass', `The data allow M ${words}.`)
  }
  const given = highest(points, (point) => -Math.abs(point.M - M))
  if (given.deviance <= DOUBT_GIVEN_LEVEL) {
    const { words } = supported(design, points, M, gaveUp)
    return finding(
      'pass',
      `The mortality given stands at the 1% level. The 95% range of a change to it runs ${words}.`,
    )
  }
  const top = highest(points, ({ deviance }) => -deviance)
  const change = `${top === points.at(-1) ? 'at least' : 'about'} ${fixed(Math.abs(top.M - M), 2)} ${top.M > M ? 'higher' : 'lower'}`
  const floor = top.M <= lowerBound(design, design.at.M) ? 'it reaches 0 and ' : ''
  return finding(
    'caution',
    `The data prefer a mortality ${change} than given (deviance ${fixed(given.deviance, 1)}), where ${floor}the fitted τ is ${fixed(top.tau, 3)}. Catches can mislead about the level, so take this as a sign of misfit.`,
  )
}

export function checkMortalityProfile(subject: Subject): MortalityProfile {
  const { design, likelihood, best } = subject
  const isFree = likelihood.map.slotOf[design.at.M] >= 0
  const error = isFree ? measureUncertainty(likelihood, best).standardErrors[design.at.M] : null
  const { peaks, failed, gaveUp } = scan(
    subject,
    Math.min((error ?? Infinity) / STEPS_PER_STANDARD_ERROR, LONGEST_FIRST_STEP),
  )
  const failures = failureNote(failed, peaks.length + failed)
  if (peaks.length < 3)
    return { ...finding('skipped', 'M could not be profiled.', failures), points: [], failed }
  const top = highest(peaks, ({ logLik }) => logLik)
  const points = peaks.map((peak) => ({
    M: peak.values[design.at.M],
    deviance: 2 * (top.logLik - peak.logLik),
    tau: tauOf(design, peak),
  }))
  const { status, reading } = judge(subject, points, gaveUp)
  // Only the refits that have the fit's own likelihood, and that it could have reached, can beat it.
  const isRival = (peak: LocalOptimum): boolean =>
    isFree ? design.model.likelihood === 'ml' : peak.values[design.at.M] === best.values[design.at.M]
  const rival = highest([best, ...peaks.filter(isRival)], ({ logLik }) => logLik)
  const higher =
    rival.logLik > best.logLik + SAME_PEAK &&
    `It met a higher peak than the fit's, at τ = ${fixed(tauOf(design, rival), 3)}.`
  return { ...finding(higher ? 'caution' : status, reading, higher, failures), points, failed }
}
