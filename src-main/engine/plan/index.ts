/** How much data would it take to detect τ? docs/planning.md gives the method and its assumptions. */
import type { PlanResult, PowerCurve, PowerPoint } from '@shared/results/plan'
import { BOUNDS } from '@shared/settings/model'
import type { PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import { MOST_FAILED_SHARE } from '../inference/calibration'
import { MOST_TAU } from '../inference/calibration/calibrator'
import { SCALE_REPLICATES, scaleOf } from '../inference/calibration/score-tests'
import { curveOf, powerOf } from './power'
import { NO_EFFORT, type Effort, type Use } from './scenario'
import { effortsOf, keyOf, TAU_MULTIPLES, type Lever } from './schedule'
import type { Batch, Prepared } from './tasks'

const BATCH_SIZE = 50

/** The test of τ = 0 for data of one effort. Null if its scale cannot be found. */
type Test = { scale: number; underNull: Promise<number[]> } | null

/** Runs batches wherever `run` likes, and in any order: each depends on its own numbers alone. */
export class Planner {
  private readonly counts = { refits: 0, failed: 0 }
  private readonly tests = new Map<string, Promise<Test>>()
  private readonly samples = new Map<string, Promise<number[]>>()

  constructor(
    private readonly prepared: Prepared,
    private readonly settings: PlanSettings,
    private readonly run: (batch: Batch) => Promise<number[]>,
  ) {}

  async plan(): Promise<Omit<PlanResult, 'seconds'>> {
    const { model, future } = this.prepared
    const efforts = effortsOf(this.settings, future ? this.settings.horizon : 0)
    const test = await this.testFor(NO_EFFORT)
    if (!test) {
      throw new InputError({
        code: 'cannot-plan',
        cause: 'The model cannot be refitted to most of the simulated data sets.',
        remedy: 'Try a simpler model, or start from more data.',
      })
    }
    const taus = TAU_MULTIPLES.map((multiple) => multiple * test.scale).filter((tau) => tau <= MOST_TAU)
    const curve = async (lever: Lever, round?: (value: number) => number): Promise<PowerCurve> =>
      curveOf(await Promise.all(efforts[lever].map((effort) => this.pointAt(effort[lever], effort))), round)
    const [byTau, today, years, surveys, cv] = await Promise.all([
      Promise.all(taus.map((tau) => this.pointAt(tau, NO_EFFORT, tau))),
      this.pointAt(this.settings.tau, NO_EFFORT),
      curve('years', Math.ceil),
      curve('surveys', Math.ceil),
      curve('cv'),
    ])
    return {
      model,
      today,
      tau: curveOf(byTau),
      years,
      surveys,
      cv,
      ...(future && { future }),
      ...this.counts,
    }
  }

  private async pointAt(value: number, effort: Effort, tau = this.settings.tau): Promise<PowerPoint> {
    const test = await this.testFor(effort)
    if (!test) return { value, power: null, error: null, failed: this.settings.replicates }
    const varying = this.sample(effort, 'varying', tau, test.scale)
    return powerOf(value, ...(await Promise.all([test.underNull, varying])))
  }

  private testFor(effort: Effort): Promise<Test> {
    const find = async (): Promise<Test> => {
      const slopes = (await this.sample(effort, 'scale', 0, BOUNDS.tau)).filter(Number.isFinite)
      if (slopes.length < (1 - MOST_FAILED_SHARE) * SCALE_REPLICATES) return null
      const scale = scaleOf(slopes)
      return { scale, underNull: this.sample(effort, 'null', 0, scale) }
    }
    return remembered(this.tests, keyOf(effort), find)
  }

  private sample(effort: Effort, use: Use, tau: number, scoredAt: number): Promise<number[]> {
    const { seed, replicates } = this.settings
    const size = use === 'scale' ? SCALE_REPLICATES : replicates
    const common = { basis: this.prepared.basis, effort, use, seed, scoredAt, tau: Math.max(tau, BOUNDS.tau) }
    return remembered(this.samples, `${keyOf(effort)} ${use} ${tau}`, async () => {
      const batches: Promise<number[]>[] = []
      for (let first = 0; first < size; first += BATCH_SIZE)
        batches.push(this.run({ ...common, first, count: Math.min(BATCH_SIZE, size - first) }))
      const statistics = (await Promise.all(batches)).flat()
      this.counts.refits += size
      this.counts.failed += statistics.filter((statistic) => !Number.isFinite(statistic)).length
      return statistics
    })
  }
}

function remembered<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  const value = known.get(key) ?? make()
  known.set(key, value)
  return value
}
