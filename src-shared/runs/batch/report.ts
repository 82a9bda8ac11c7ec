import { command } from '../../report/command'
import type { Manuscript } from '../../report/document'
import { assemble } from '../../report/outline'
import { paragraph } from '../../views/nodes'
import { provenanceNodes } from '../compare/report'
import { methodsOf } from '../fit/methods'
import type { Batch } from './schema'
import { batchView } from './view'

export function batchManuscript(batch: Batch): Manuscript {
  const { runs } = batch
  const view = batchView(batch)
  if (runs.length === 0) return view
  const { methods, sources } = methodsOf(runs.map((run) => ({ ...run, name: `run ${run.id}` })))
  const manuscript = assemble(view, {
    methods: [
      paragraph(
        'Each stock is fitted by itself: no parameter is shared, and no estimate is pooled. A provisional verdict rests on the likelihood ratio and the profile likelihood, and a calibrated one on data sets simulated from the fit. Each run’s own report gives these, and its rivals, in full.',
      ),
      ...methods,
    ],
    sources,
    reproduce: [
      ...provenanceNodes(runs, () => ({})),
      command('compare', [['--by-stock'], ...runs.map(({ id }) => [id])]),
    ],
  })
  // The methods of many stocks run to pages, so all that was found comes before them.
  const behind = manuscript.sections.filter(({ id }) => !view.sections.some((one) => one.id === id))
  return { ...manuscript, sections: [...view.sections, ...behind] }
}
