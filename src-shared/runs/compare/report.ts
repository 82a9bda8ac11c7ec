import { kindOf, type Run } from '..'
import { compareView } from '.'
import { paragraph } from '../../views/nodes'
import { command } from '../../report/command'
import type { ChapterNode, Manuscript } from '../../report/document'
import { methodsOf } from '../fit/methods'
import { equation } from '../../report/model-methods'
import { assemble } from '../../report/outline'
import type { Origin } from '../kind'
import { studyMethods } from '../study/report'

const RANKING: ChapterNode[] = [
  { kind: 'section', id: 'ranking', title: 'Ranking the fits', children: [] },
  paragraph(
    'Fits of the same indices with comparable likelihoods are ranked by AIC, where p counts the estimated parameters:',
  ),
  equation('AIC = 2 p − 2 L*'),
]

/** A command is to follow them. */
export function provenanceNodes(runs: Run[], originOf: (run: Run) => Origin): ChapterNode[] {
  const rows = runs.map((run) => {
    const { fit, data = fit?.data }: Origin = run.kind === 'fit' ? { data: run.data } : originOf(run)
    return [run.id, data?.hash ?? null, kindOf(run).seed(run), run.appVersion]
  })
  const columns = ['Run', 'Data SHA-256', 'Seed', 'Taufit version'].map((title) => ({ title }))
  return [
    { kind: 'table', id: 'provenance', title: 'Data, seeds and versions', columns, rows },
    paragraph('In the store that holds these runs. Each run’s own report has the command that repeats it.'),
  ]
}

export function comparisonManuscript(runs: Run[], originOf: (run: Run) => Origin): Manuscript {
  const fits = runs.filter((run) => run.kind === 'fit')
  const studies = runs.filter((run) => run.kind === 'study')
  const { methods, sources } = methodsOf(
    fits.map((fit) => ({ ...fit, name: `run ${fit.id}` })),
    studies.flatMap((study) => studyMethods(study, `run ${study.id}`)),
  )
  return assemble(compareView(runs), {
    methods: [...methods, ...(fits.length > 1 ? RANKING : [])],
    sources,
    reproduce: [
      ...provenanceNodes(runs, originOf),
      command(
        'compare',
        runs.map(({ id }) => [id]),
      ),
    ],
  })
}
