/** The formats of a report. Each one's id is its extension. */
export const REPORT_FORMATS = ['html', 'pdf', 'docx', 'xlsx', 'csv', 'tex', 'zip'] as const
export type ReportFormat = (typeof REPORT_FORMATS)[number]

export const FIGURE_FORMATS = ['svg', 'png'] as const
export type FigureFormat = (typeof FIGURE_FORMATS)[number]

/** Those that can hold one table alone. */
export const TABLE_FORMATS: ReportFormat[] = ['xlsx', 'csv', 'tex']

interface OutlineEntry {
  id: string
  title: string
}

/** What a report offers to choose from. */
export interface Outline {
  sections: OutlineEntry[]
  tables: OutlineEntry[]
  figures: OutlineEntry[]
  hasAppendix: boolean
  hasReplicates: boolean
}
