/** What a batch says of each fit, in its tables and its plot alike. */
import { significant } from '../../numbers'
import { leadingRival } from '../../results/rivals'
import { verdictOf, type Verdict } from '../../results/verdict'
import { LEVELS } from '../../settings/fit'
import { mean } from '../../statistics'
import type { FitRun } from '../fit/schema'
import { describeVerdict, fault } from '../fit/view/verdict'
import type { BatchRow, StatedInterval } from './schema'

export interface Row {
  run: FitRun
  stock: string
  verdict: Verdict
  interval?: StatedInterval
  /** Why it has no τ. */
  absence?: string
}

/** At the level that the fit asked for, as on its own page. */
function intervalOf({ calibration, result }: FitRun): StatedInterval | undefined {
  const source = calibration ? 'calibrated' : 'profile'
  const [usual, asked, level] = calibration
    ? [calibration.interval95, calibration.interval, calibration.level]
    : [result.profile95, result.profileInterval, result.level]
  if (asked && level !== undefined) return { limits: asked, level, source }
  return usual ? { limits: usual, level: LEVELS.usual, source } : undefined
}

export function rowOf(run: FitRun): Row {
  const { name, simulated } = run.data.stock
  const verdict = verdictOf(run)
  const row = { run, verdict, stock: simulated && !/simulated/i.test(name) ? `${name} (simulated)` : name }
  if (verdict.tau !== null) return { ...row, interval: intervalOf(run) }
  const reason = fault(run.result)
  return { ...row, absence: describeVerdict(verdict, run.result) + (reason ? `: the fit ${reason}` : '') }
}

/** As in "95% profile". */
export function describeSource({ level, source }: StatedInterval): string {
  return `${Number((100 * level).toPrecision(6))}% ${source}`
}

/** Natural mortality without its yearly deviations, as a mean over the years. */
function meanMortality({ result }: FitRun): number {
  return mean(result.mortality.map(({ baseline }) => baseline))
}

/** A void fit gives no numbers. */
export function valuesOf({ run, verdict, interval }: Row): BatchRow {
  const { id, status, data, result } = run
  const isSound = verdict.finding !== 'void'
  return {
    ...{ stock: data.stock.name, id, status, verdict, interval: interval ?? null },
    meanMortality: isSound ? meanMortality(run) : null,
    mLevel: isSound ? (result.mLevel ?? null) : null,
    leadingRival: isSound ? (leadingRival(run) ?? null) : null,
    warnings: result.warnings,
  }
}

/** As in "0.87 (2.9 × assumed)". */
export function describeLevel(run: FitRun): string {
  const level = run.result.estimates.find(({ parameter }) => parameter === 'mLevel' || parameter === 'M')
  const how = (): string => {
    if (!level) return 'as assumed'
    const status = { estimated: '', idle: '', fixed: 'fixed', 'at-bound': 'at its bound' }[level.status]
    if (level.parameter === 'M') return status || 'estimated'
    return `${significant(level.value, 2)} × assumed${status && `, ${status}`}`
  }
  return `${significant(meanMortality(run), 2)} (${how()})`
}
