/** Each writer, and the library behind it, loads on first use. */
import { tablesOf, type Report } from '@shared/report/document'
import type { FigureFormat, ReportFormat } from '@shared/report/formats'
import type { WaitControls } from '@shared/results/wait'
import type { Figure } from '@shared/views/tree'
import { sanitiseStrings } from './escape'
import type { WriterTask } from './writer-thread'

type Content = string | Uint8Array

interface Options extends Partial<WaitControls> {
  isOneTable: boolean
  nameParts: string[]
}

type Writer = (report: Report, options: Options) => Promise<Content>

const offThread =
  (format: WriterTask['format']): Writer =>
  async (report, { nameParts, ...controls }) =>
    (await import('./off-thread')).renderOffThread({ report, format, nameParts }, controls)

const WRITERS: Record<ReportFormat, Writer> = {
  html: async (report, controls) => (await import('./html')).renderHtml(report, controls),
  pdf: offThread('pdf'),
  docx: offThread('docx'),
  xlsx: offThread('xlsx'),
  zip: offThread('zip'),
  async csv(report, { isOneTable }) {
    const { renderCsv, tableCsv } = await import('./tables/csv')
    return isOneTable ? tableCsv(tablesOf(report)[0]) : renderCsv(report)
  },
  async tex(report, { isOneTable }) {
    const { renderLatex, tableLatex } = await import('./tables/latex')
    return isOneTable ? tableLatex(tablesOf(report)[0]) : renderLatex(report)
  },
}

/** `nameParts` are the stock and the run, for the names of the files in a zip. */
export function renderReport(
  report: Report,
  format: ReportFormat,
  isOneTable = false,
  nameParts: string[] = [],
  controls?: WaitControls,
): Promise<Content> {
  return WRITERS[format](sanitiseStrings(report), { isOneTable, nameParts, ...controls })
}

export async function renderFigure(figure: Figure, format: FigureFormat): Promise<Uint8Array> {
  return (await import('./figure')).renderFigure(figure, format)
}
