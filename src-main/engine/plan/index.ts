/** How much data would it take to detect τ? docs/planning.md gives the assumptions. */
import type { PlanResult, PowerCurve, PowerPoint } from '@shared/runs/plan/schema'
import { BOUNDS } from '@shared/settings/parameters'
import type { PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import { MAX_FAILED_SHARE } from '../inference/calibration'
import { SCALE_REPLICATES } from '../inference/calibration/score-tests'
import { medianOf, scaleAt, type PowerReplicate } from '../inference/calibration/power'
import { curveOf, powerOf } from './power'
import { effortsOf, keyOf, NO_EFFORT, TAU_MULTIPLES, type Lever } from './schedule'
import type { PlanBatch, Prepared } from './tasks'
import type { Effort } from '../models/model'

/** Past this τ a power curve ends, whatever it has reached. */
const MAX_PLANNED_TAU = 5
/** Each takes a second or two at most, so that progress is steady, but is long beside building its model. */
const BATCH_SIZES = { cohort: 25, 'state-space': 10 }
/** Today's curve ends at its first point with this much power. */
const AMPLE_POWER = 0.92

/** The data sets of one point whose refits succeeded. */
interface ScoredBatch {
  scored: PowerReplicate[] | null
  failed: number
}

/** Runs batches wherever `run` likes, and in any order: each depends on its own numbers alone. */
export class Planner {
  private readonly counts = { dataSets: 0, failed: 0 }
  /** All the curves start from the same point, of no effort, so points are kept and computed once. */
  private readonly points = new Map<string, Promise<Omit<PowerPoint, 'value'>>>()

  constructor(
    private readonly prepared: Prepared,
    private readonly settings: PlanSettings,
    private readonly run: (batch: PlanBatch) => Promise<PowerReplicate[]>,
  ) {}

  async plan(): Promise<Omit<PlanResult, 'seconds'>> {
    const { model, future } = this.prepared
    const efforts = effortsOf(this.settings, future ? this.settings.horizon : 0)
    const curve = async (lever: Lever, round?: (value: number) => number): Promise<PowerCurve> =>
      curveOf(await Promise.all(efforts[lever].map((effort) => this.pointAt(effort[lever], effort))), round)
    const [tau, today, years, surveys, cv] = await Promise.all([
      this.curveToday(),
      this.pointAt(this.settings.tau, NO_EFFORT),
      curve('years', Math.ceil),
      curve('surveys', Math.ceil),
      curve('cv'),
    ])
    return { model, today, tau, years, surveys, cv, ...(future && { future }), ...this.counts }
  }

  /** `value` is the point's place on its curve. */
  async pointAt(value: number, effort: Effort, tau = this.settings.tau): Promise<PowerPoint> {
    const key = `${keyOf(effort)} ${tau}`
    const point = this.points.get(key) ?? this.simulatePoint(effort, tau)
    this.points.set(key, point)
    return { value, ...(await point) }
  }

  async curveToday(): Promise<PowerCurve> {
    const scale = await this.scaleToday()
    const { largestTau = MAX_PLANNED_TAU } = this.prepared.setup
    const points: PowerPoint[] = []
    for (const multiple of TAU_MULTIPLES) {
      const tau = multiple * scale
      if (tau > largestTau || (points.at(-1)?.power ?? 0) >= AMPLE_POWER) break
      points.push(await this.pointAt(tau, NO_EFFORT, tau))
    }
    return curveOf(points)
  }

  private async scaleToday(): Promise<number> {
    const { scored } = await this.score(NO_EFFORT, 0)
    if (scored) return scaleAt(medianOf(scored, 'information'), scored, this.prepared.setup.largestTau)
    throw new InputError({
      code: 'cannot-plan',
      cause: 'The model cannot be refitted to most of the simulated data sets.',
      remedy: 'Try a simpler model, or start from more data.',
    })
  }

  private async simulatePoint(effort: Effort, tau: number): Promise<Omit<PowerPoint, 'value'>> {
    const pilots = await this.score(effort, tau)
    const { scored, failed } = pilots.scored ? await this.score(effort, tau, pilots.scored) : pilots
    return { ...(scored ? powerOf(scored) : { power: null, error: null }), failed }
  }

  private async score(effort: Effort, tau: number, pilots?: PowerReplicate[]): Promise<ScoredBatch> {
    const { seed, replicates } = this.settings
    const size = pilots ? replicates : SCALE_REPLICATES
    const common = { setup: this.prepared.setup, effort, seed, pilots, tau: Math.max(tau, BOUNDS.tau) }
    const batches: Promise<PowerReplicate[]>[] = []
    const batchSize = BATCH_SIZES[this.prepared.model.family ?? 'cohort']
    for (let first = 0; first < size; first += batchSize)
      batches.push(this.run({ ...common, first, count: Math.min(batchSize, size - first) }))
    const scored = (await Promise.all(batches))
      .flat()
      .filter(({ observed, simulated }) => Number.isFinite(pilots ? observed + simulated : simulated))
    const failed = size - scored.length
    this.counts.dataSets += size
    this.counts.failed += failed
    return { scored: failed > MAX_FAILED_SHARE * size ? null : scored, failed }
  }
}
