/** Each writer, and the library behind it, loads on first use. */
import { tablesOf, type Report } from '@shared/report/document'
import type { FigureFormat, ReportFormat } from '@shared/report/formats'
import type { Figure } from '@shared/views/tree'
import { sanitiseStrings } from './escape'
import type { WriterTask } from './writer-thread'

type Content = string | Uint8Array

const offThread = async (task: WriterTask): Promise<Content> =>
  (await import('./off-thread')).renderOffThread(task)

type Writer = (report: Report, isOneTable: boolean, nameParts: string[]) => Promise<Content>

const WRITERS: Record<ReportFormat, Writer> = {
  html: async (report) => (await import('./html')).renderHtml(report),
  pdf: (report) => offThread({ report, format: 'pdf' }),
  docx: (report) => offThread({ report, format: 'docx' }),
  xlsx: async (report) => (await import('./tables/excel')).renderExcel(report),
  zip: (report, _isOneTable, nameParts) => offThread({ report, format: 'zip', nameParts }),
  async csv(report, isOneTable) {
    const { renderCsv, tableCsv } = await import('./tables/csv')
    return isOneTable ? tableCsv(tablesOf(report)[0]) : renderCsv(report)
  },
  async tex(report, isOneTable) {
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
): Promise<Content> {
  return WRITERS[format](sanitiseStrings(report), isOneTable, nameParts)
}

export async function renderFigure(figure: Figure, format: FigureFormat): Promise<Uint8Array> {
  return (await import('./figure')).renderFigure(figure, format)
}
