import type { ScoreTests, Simulator } from './score-tests'
import { comparableScores, runPowerReplicate, type PowerReplicate } from './power'

/** Replicates of the test of τ = 0, in data sets simulated at `tau` from the parameters refitted at `fittedAt`. */
export class Detection {
  readonly scored: PowerReplicate[] = []
  private readonly withSimulated: Simulator

  /** `pilots` are a first, smaller sample that the test is tuned on. Without them, this sample is that first one. */
  constructor(
    private readonly tests: ScoreTests,
    readonly tau: number,
    fittedAt: number,
    private readonly pilots?: PowerReplicate[],
  ) {
    this.withSimulated = tests.simulator(tau, fittedAt)
  }

  growTo(size: number): this {
    const { tests, pilots, scored } = this
    const first = scored.length
    tests.team.map(
      Math.max(size - first, 0),
      (k) =>
        this.withSimulated(first + k, (likelihood, truth, random) =>
          runPowerReplicate(likelihood, truth, random, pilots, tests.largestTau),
        ),
      (one) => {
        tests.count(Number.isFinite(one.simulated))
        if (pilots) tests.count(Number.isFinite(one.observed))
        scored.push(one)
      },
    )
    return this
  }

  /** Comparable scores in ascending order: all of them, or those of the given replicates. */
  sorted(replicates?: number[]): Record<'observed' | 'simulated', number[]> {
    const chosen = replicates?.map((replicate) => this.scored[replicate]) ?? this.scored
    const scores = comparableScores(chosen.filter((one) => Number.isFinite(one.observed + one.simulated)))
    for (const list of Object.values(scores)) list.sort((a, b) => a - b)
    return scores
  }
}
