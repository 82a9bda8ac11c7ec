import type { EncodedFile } from '@shared/api'
import { parseWith } from '@shared/parse'
import { InputError } from '@shared/stock/messages'
import type { View } from '@shared/views/tree'
import { requireDraft } from './additions'
import type { Handlers } from './context'
import { encodeFile } from './encoding'
import { figureSchema } from './figure-schema'
import { fitName } from './run-names'
import { runsToCompare } from './runs'

function withSections(view: View, wanted: string[]): View {
  const ids = view.sections.map(({ id }) => id)
  const unknown = wanted.find((id) => !ids.includes(id))
  if (unknown !== undefined || wanted.length === 0) {
    throw new InputError({
      code: 'unknown-section',
      cause: unknown === undefined ? 'The report has no sections.' : `This run has no section "${unknown}".`,
      remedy: `Choose among: ${ids.join(', ')}.`,
    })
  }
  return { ...view, sections: view.sections.filter(({ id }) => wanted.includes(id)) }
}

async function report(view: View, title: string, sections?: string[]): Promise<EncodedFile> {
  const { renderHtml } = await import('@main/export')
  return encodeFile(title, 'html', await renderHtml(sections ? withSections(view, sections) : view))
}

export const reportHandlers: Handlers<'reports' | 'figures'> = {
  'reports.render': async ({ id, sections }, { store }) => {
    const run = store().getRun(id)
    const { runView } = await import('@shared/views/run')
    return report(
      runView(run),
      run.kind === 'fit' ? `${run.data.stock.name} ${run.name}` : run.name,
      sections,
    )
  },

  'reports.preview': async ({ stockId, sections }, { store }) => {
    const draft = requireDraft(store(), stockId)
    const { fitView } = await import('@shared/views/fit')
    return report(fitView(draft, fitName(draft)), draft.data.stock.name, sections)
  },

  'reports.compare': async ({ ids, sections }, { store }) => {
    const { compareView } = await import('@shared/views/compare')
    const view = compareView(runsToCompare(store(), ids))
    return report(view, view.title, sections)
  },

  'figures.render': async (input) => {
    const figure = parseWith(figureSchema, input.figure, 'figure')
    const { renderFigure } = await import('@main/export')
    return encodeFile(figure.id, input.format, await renderFigure(figure, input.format))
  },
}
