import type { Run } from '../results/runs'
import { compareView } from '../views/compare'
import { paragraph } from '../views/nodes'
import { command } from './command'
import type { ChapterNode, Manuscript } from './document'
import { seedsOf } from './fit-command'
import { methodOf } from './fit-report'
import { equation, modelMethods, modelSources } from './model-methods'
import { assemble } from './outline'
import { studyMethods } from './study-report'

const RANKING: ChapterNode[] = [
  { kind: 'section', id: 'ranking', title: 'Ranking the fits', children: [] },
  paragraph(
    'Fits of the same indices with comparable likelihoods are ranked by AIC, where p counts the estimated parameters:',
  ),
  equation('AIC = 2 p − 2 L*'),
]

export function comparisonManuscript(runs: Run[]): Manuscript {
  const fits = runs.filter((run) => run.kind === 'fit')
  const studies = runs.filter((run) => run.kind === 'study')
  const methods = [
    ...fits.map((fit) => methodOf(fit, `run ${fit.id}`)),
    ...studies.flatMap((study) => studyMethods(study, `run ${study.id}`)),
  ]
  const rows = [
    ...fits.map((fit) => [fit.id, fit.data.hash, seedsOf(fit).at(0) ?? null, fit.appVersion]),
    ...studies.map(({ id, design, appVersion }) => [id, 'Simulated', design.seed, appVersion]),
  ]
  const columns = ['Run', 'Data SHA-256', 'Seed', 'Taufit version'].map((title) => ({ title }))
  return assemble(compareView(runs), {
    methods: methods.length > 0 ? [...modelMethods(methods), ...(fits.length > 1 ? RANKING : [])] : [],
    sources: modelSources(methods),
    reproduce: [
      { kind: 'table', id: 'provenance', title: 'Data, seeds and versions', columns, rows },
      paragraph('In the store that holds these runs. Each run’s own report has the command that repeats it.'),
      command(
        'compare',
        runs.map(({ id }) => [id]),
      ),
    ],
  })
}
