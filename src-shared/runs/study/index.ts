import type { RunKind } from '../kind'
import { scenarioTable, studySettings } from './comparison'
import { studyManuscript } from './report'
import type { StudyRun } from './schema'
import { studyView } from './view'

export const study: RunKind<StudyRun> = {
  noun: 'Study',
  plural: 'Studies',
  nounWithoutStock: 'Simulation study',
  view: studyView,
  manuscript: (view, run, { fit }) => studyManuscript(view, run, fit),
  json(run) {
    const { engineVersion, design, source, seconds, finished, total, scenarios, error } = run
    return { engineVersion, design, source, seconds, finished, total, scenarios, error }
  },
  stockName: (run) => run.source?.stock ?? '',
  seed: (run) => run.design.seed,
  settings: (runs) => runs.map(studySettings),
  sideBySide: (runs) => [scenarioTable(runs)],
}
