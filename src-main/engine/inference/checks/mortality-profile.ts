/** The profile of M, the level of natural mortality, and how τ moves along it. */
import type { Finding, MortalityProfile } from '@shared/results/checks'
import { PROFILE_CUTOFF } from '@shared/settings/model'
import { extent, fixed } from '@shared/views/numbers'
import { climb, DEFAULT_OPTIMISERS, type Peak } from '../../model/climb'
import { withKernel } from '../../model/kernel'
import { Likelihood } from '../../model/likelihood'
import { lowerBound, mapParameters } from '../../model/parameters'
import { tauOf, withTau } from '../../model/peaks'
import { measureUncertainty } from '../curvature'
import { counts, endingOf, failureNote, finding, highest, type Subject } from './subject'

const MOST_STEPS = 15
const LONGEST_STEP = 0.02
const STEPS_PER_STANDARD_ERROR = 3
/** A side ends once its deviance has risen this far. */
const SCAN_DEVIANCE = 12
/** The 1% point: catches tell little of the level, so a given one is questioned only on strong grounds. */
const DOUBT_GIVEN_LEVEL = 6.635
/** Each point is also searched from this τ, since the peak can change sides along the profile. */
const OTHER_TAU = 0.15

function scan(subject: Subject, step: number): { peaks: Peak[]; failed: number } {
  const { design, best, onProgress } = subject
  const { at } = design
  return withKernel((kernel) => {
    const likelihood = new Likelihood(kernel, design, mapParameters(design, { fixed: [at.M] }))
    const least = lowerBound(design, at.M)
    const peaks: Peak[] = []
    let failed = 0
    const refit = (from: Peak, M: number): Peak | null => {
      const start = from.values.with(at.M, M)
      const starts =
        design.model.fix?.tau === undefined ? [start, withTau(design, start, OTHER_TAU)] : [start]
      const ends = starts
        .map((one) => climb(likelihood, DEFAULT_OPTIMISERS, one))
        .filter((peak) => counts(subject, endingOf(design, peak)))
      if (ends.length === 0) failed++
      else peaks.push(highest(ends, ({ logLik }) => logLik))
      onProgress((peaks.length + failed) / (2 * MOST_STEPS + 1))
      return ends.length === 0 ? null : peaks[peaks.length - 1]
    }
    // Under REML the fit integrates M out, so its own likelihood does not compare with these.
    const centre = refit(best, best.values[at.M]) ?? best
    for (const direction of [-1, 1]) {
      let [last, M] = [centre, best.values[at.M]]
      for (let steps = 0; steps < MOST_STEPS && 2 * (centre.logLik - last.logLik) < SCAN_DEVIANCE; steps++) {
        if (direction < 0 && M <= least) break
        M = Math.max(M + direction * step, least)
        last = refit(last, M) ?? last
      }
    }
    return { peaks: peaks.sort((a, b) => a.values[at.M] - b.values[at.M]), failed }
  })
}

function judge({ design, likelihood, best }: Subject, points: MortalityProfile['points']): Finding {
  const M = best.values[design.at.M]
  const span = (values: number[]): string =>
    extent(values)
      .map((value) => fixed(value, 3))
      .join(' to ')
  const tauOver = (some: typeof points): string => {
    const [low, high] = extent(some.map(({ tau }) => tau)).map((tau) => fixed(tau, 3))
    return low === high ? `τ stays at ${low}` : `τ lies from ${low} to ${high}`
  }
  const inside = points.filter(({ deviance }) => deviance <= PROFILE_CUTOFF)
  const supported = span(inside.map((point) => point.M))
  const last = points[points.length - 1]
  if (likelihood.map.slotOf[design.at.M] < 0) {
    const given = highest(points, (point) => -Math.abs(point.M - M))
    const top = highest(points, ({ deviance }) => -deviance)
    if (given.deviance <= DOUBT_GIVEN_LEVEL) {
      const changes = span(inside.map((point) => point.M - M)) + (inside.includes(last) ? ' or more' : '')
      return finding(
        'pass',
        `The data accept the mortality given. Changes of ${changes} fit about as well, and over those ${tauOver(inside)}.`,
      )
    }
    const change = `${top === last ? 'at least ' : ''}${fixed(Math.abs(top.M - M), 2)} ${top.M > M ? 'higher' : 'lower'}`
    return finding(
      'caution',
      `The data prefer a mortality ${change} than given (deviance ${fixed(given.deviance, 1)}), where τ is ${fixed(top.tau, 3)}. Catches can mislead about the level, so take this as a sign of misfit.`,
    )
  }
  const open = [points[0], last].map((end) => inside.includes(end))
  if (!open.includes(true))
    return finding('pass', `The data hold M to about ${supported}, and over that ${tauOver(inside)}.`)
  const side = open.every(Boolean) ? 'on either side' : open[0] ? 'from below' : 'from above'
  return finding(
    'caution',
    `The data do not limit M ${side}: ${supported} fit about as well, and over that ${tauOver(inside)}. Give a known mortality if there is one.`,
  )
}

export function checkMortalityProfile(subject: Subject): MortalityProfile {
  const { design, likelihood, best } = subject
  const isFree = likelihood.map.slotOf[design.at.M] >= 0
  const error = isFree ? measureUncertainty(likelihood, best).standardErrors[design.at.M] : null
  const { peaks, failed } = scan(
    subject,
    Math.min((error ?? Infinity) / STEPS_PER_STANDARD_ERROR, LONGEST_STEP),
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
  const { status, reading } = judge(subject, points)
  return { ...finding(status, reading, failures), points, failed }
}
