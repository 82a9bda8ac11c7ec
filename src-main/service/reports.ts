import type { Store } from '@main/store'
import type { EncodedFile, ReportSubject } from '@shared/api'
import { draftNameParts, fileStem, runNameParts } from '@shared/file-names'
import { parseWith } from '@shared/parse'
import {
  composeReport,
  figuresOf,
  pick,
  tablesOf,
  type Manuscript,
  type ReportChoices,
} from '@shared/report/document'
import { TABLE_FORMATS, type FigureFormat, type Outline, type ReportFormat } from '@shared/report/formats'
import { InputError } from '@shared/stock/messages'
import { requireDraft } from './analyses'
import { loadBatch } from './batches'
import type { Handlers } from './context'
import { encodeFile } from './encoding'
import { figureSchema } from './figure-schema'
import { fitName } from './run-names'
import { originOf } from './run-origin'
import { runsToCompare } from './runs'
import type { SlowFile } from './streamed-file'
import { whileWaiting } from './waits'
import { runManuscript } from '@shared/runs'
import { draftManuscript } from '@shared/runs/fit/report'

interface Request extends ReportChoices {
  format: ReportFormat | FigureFormat
  figure?: string
}

interface Loaded {
  manuscript: Manuscript
  /** For the file of the whole report. */
  name: string
  /** For the file of one figure or table. */
  nameParts: string[]
}

async function load(store: Store, subject: ReportSubject): Promise<Loaded> {
  if ('batch' in subject) {
    const { batchManuscript } = await import('@shared/runs/batch/report')
    const manuscript = batchManuscript(loadBatch(store, subject.batch))
    return { manuscript, name: manuscript.title, nameParts: ['batch'] }
  }
  if ('ids' in subject) {
    const { comparisonManuscript } = await import('@shared/runs/compare/report')
    const runs = runsToCompare(store, subject.ids)
    const manuscript = comparisonManuscript(runs, (run) => originOf(store, run))
    return { manuscript, name: manuscript.title, nameParts: runNameParts(runs) }
  }
  if ('stockId' in subject) {
    const draft = requireDraft(store, subject.stockId)
    const { name } = draft.data.stock
    return { manuscript: draftManuscript(draft, fitName(draft)), name, nameParts: draftNameParts(name) }
  }
  const run = store.getRun(subject.id)
  const name = run.kind === 'fit' ? `${run.data.stock.name} ${run.name}` : run.name
  return { manuscript: runManuscript(run, originOf(store, run)), name, nameParts: runNameParts([run]) }
}

function refuseMisfit(what: string, formats: string[]): never {
  throw new InputError({
    code: 'wrong-format',
    cause: `One ${what} can be written as ${formats.join(', ')} only.`,
  })
}

async function render(store: Store, subject: ReportSubject, request: Request): Promise<EncodedFile> {
  const { format, table, figure } = request
  if (table !== undefined && !TABLE_FORMATS.some((one) => one === format))
    refuseMisfit('table', TABLE_FORMATS)
  const { name, nameParts, manuscript } = await load(store, subject)
  const report = composeReport(manuscript, request)
  const { renderFigure, renderReport } = await import('@main/export')
  const encodePart = (id: string, content: Uint8Array | string): EncodedFile => ({
    ...encodeFile(id, format, content),
    name: `${fileStem([...nameParts, id])}.${format}`,
  })
  if (format === 'svg' || format === 'png') {
    const chosen = pick('figure', figuresOf(report), figure)
    return encodePart(chosen.id, await renderFigure(chosen, format))
  }
  if (figure !== undefined) refuseMisfit('figure', ['svg', 'png'])
  const content = await whileWaiting('Writing the report', (controls) =>
    renderReport(report, format, table !== undefined, nameParts, controls),
  )
  return table === undefined ? encodeFile(name, format, content) : encodePart(table, content)
}

export async function replicatesFile(store: Store, id: number): Promise<SlowFile> {
  const study = store.getRun(id)
  if (study.kind !== 'study')
    throw new InputError({
      code: 'not-a-study',
      cause: `Run ${id} is a ${study.kind}, and only a study has replicates.`,
    })
  const { replicatesCsv } = await import('@main/export/tables/replicates')
  return {
    name: encodeFile(`${study.name} replicates`, 'csv', '').name,
    doing: 'Writing the replicates',
    make(onShare) {
      let done = 0
      return replicatesCsv(study, (cell, page) => {
        const replicates = store.studies.replicates.list({ id, ...cell }, page)
        done += replicates.length
        onShare(Math.min(done / Math.max(study.finished, 1), 1))
        return replicates
      })
    },
  }
}

export const reportHandlers: Handlers<'reports' | 'figures'> = {
  'reports.outline': async (subject, { store }): Promise<Outline> => {
    const { manuscript } = await load(store(), subject)
    const report = composeReport(manuscript)
    const entries = (items: Outline['sections']): Outline['sections'] =>
      items.map(({ id, title }) => ({ id, title }))
    return {
      sections: entries(manuscript.sections),
      tables: entries(tablesOf(report)),
      figures: entries(figuresOf(report)),
      hasAppendix: tablesOf(report).some(({ detail }) => detail),
      hasReplicates: 'id' in subject && store().runs.summary(subject.id).kind === 'study',
    }
  },

  'reports.render': ({ id, ...request }, { store }) => render(store(), { id }, request),
  'reports.preview': ({ stockId, ...request }, { store }) => render(store(), { stockId }, request),
  'reports.compare': ({ ids, ...request }, { store }) => render(store(), { ids }, request),
  'reports.batch': ({ batch, ...request }, { store }) => render(store(), { batch }, request),

  'figures.render': async (input) => {
    const figure = parseWith(figureSchema, input.figure, 'figure')
    const { renderFigure } = await import('@main/export')
    return encodeFile(figure.id, input.format, await renderFigure(figure, input.format))
  },
}
