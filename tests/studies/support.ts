import { runReplicates } from '@main/engine/study/replicates'
import { summariseScenarios } from '@main/engine/study/scenarios'
import { ScenarioTally } from '@main/engine/study/summary'
import { packBatch } from '@main/store/batches'
import { studyDesignSchema } from '@shared/settings/study'
import { seriesOf } from '@shared/settings/study-work'

export const SMALL_FISHED = { kind: 'fished', ages: 5, years: 15 }

/** A whole study on this thread. `fits` are by series, then estimator. */
export function computeStudy(choices) {
  const design = studyDesignSchema.parse(choices)
  const series = seriesOf(design)
  const fits = series.map((one) => runReplicates({ design }, one, 0, one.replicates))
  const tallies = fits.map((results, position) =>
    packBatch(position, series[position].truth, results).tallies.map((state) => new ScenarioTally(state)),
  )
  return { design, fits, scenarios: summariseScenarios(design, tallies) }
}
