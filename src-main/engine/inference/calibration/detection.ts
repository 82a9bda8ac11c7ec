import type { ScoreTests, Simulator } from './score-tests'
import { comparableScores, runTrial, type Trial } from './power'

/** Trials of the test of τ = 0, in data sets simulated at `tau` from the parameters refitted at `fittedAt`. */
export class Detection {
  readonly trials: Trial[] = []
  private readonly withSimulated: Simulator

  /** Without `pilots`, its trials are pilots. */
  constructor(
    private readonly tests: ScoreTests,
    readonly tau: number,
    fittedAt: number,
    private readonly pilots?: Trial[],
  ) {
    this.withSimulated = tests.simulator(tau, fittedAt)
  }

  growTo(size: number): this {
    const { tests, pilots, trials } = this
    while (trials.length < size) {
      const trial = this.withSimulated(trials.length, (likelihood, truth, random) =>
        runTrial(likelihood, truth, random, pilots),
      )
      tests.count(Number.isFinite(trial.simulated))
      if (pilots) tests.count(Number.isFinite(trial.observed))
      trials.push(trial)
    }
    return this
  }

  /** Comparable scores in ascending order: all of them, or those of the given replicates. */
  sorted(replicates?: number[]): Record<'observed' | 'simulated', number[]> {
    const chosen = replicates?.map((replicate) => this.trials[replicate]) ?? this.trials
    const scores = comparableScores(
      chosen.filter((trial) => Number.isFinite(trial.observed + trial.simulated)),
    )
    for (const list of Object.values(scores)) list.sort((a, b) => a - b)
    return scores
  }
}
