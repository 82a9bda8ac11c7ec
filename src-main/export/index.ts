/** Each writer, and the library behind it, loads on first use. */
import { tablesOf, type Report } from '@shared/report/document'
import type { FigureFormat, ReportFormat } from '@shared/report/formats'
import type { Figure } from '@shared/views/tree'
import { allLegible } from './escape'
import type { WriterTask } from './writer-thread'

type Content = string | Uint8Array

const offThread = async (task: WriterTask): Promise<Content> =>
  (await import('./off-thread')).renderOffThread(task)

const WRITERS: Record<ReportFormat, (report: Report, isOneTable: boolean) => Promise<Content>> = {
  html: async (report) => (await import('./html')).renderHtml(report),
  pdf: (report) => offThread({ report, format: 'pdf' }),
  docx: (report) => offThread({ report, format: 'docx' }),
  xlsx: async (report) => (await import('./tables/excel')).renderExcel(report),
  zip: (report) => offThread({ report, format: 'zip' }),
  async csv(report, isOneTable) {
    const { renderCsv, tableCsv } = await import('./tables/csv')
    return isOneTable ? tableCsv(tablesOf(report)[0]) : renderCsv(report)
  },
  async tex(report, isOneTable) {
    const { renderLatex, tableLatex } = await import('./tables/latex')
    return isOneTable ? tableLatex(tablesOf(report)[0]) : renderLatex(report)
  },
}

export function renderReport(report: Report, format: ReportFormat, isOneTable = false): Promise<Content> {
  return WRITERS[format](allLegible(report), isOneTable)
}

export async function renderFigure(figure: Figure, format: FigureFormat): Promise<Uint8Array> {
  return (await import('./figure')).renderFigure(figure, format)
}
