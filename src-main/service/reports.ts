import { parseWith } from '@shared/parse'
import { InputError } from '@shared/stock/messages'
import type { View } from '@shared/views/tree'
import type { Handlers } from './context'
import { encodeFile } from './encoding'
import { figureSchema } from './figure-schema'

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

export const reportHandlers: Handlers<'reports' | 'figures'> = {
  'reports.render': async ({ id, format, sections }, { store }) => {
    const run = store().getRun(id)
    const [{ runView }, { renderHtml }] = await Promise.all([
      import('@shared/views/run'),
      import('@main/export'),
    ])
    const view = sections ? withSections(runView(run), sections) : runView(run)
    const title = run.kind === 'fit' ? `${run.data.stock.name} ${run.name}` : run.name
    return encodeFile(title, format, await renderHtml(view))
  },

  'figures.render': async (input) => {
    const figure = parseWith(figureSchema, input.figure, 'figure')
    const { renderFigure } = await import('@main/export')
    return encodeFile(figure.id, input.format, await renderFigure(figure, input.format))
  },
}
