/** Where a value came from. Lines and columns count from 1. */
export interface Place {
  file: string
  sheet?: string
  line?: number
  column?: number
}

export interface Cell {
  year: number
  /** In a cohort table, the year less the cohort's label. */
  age: number
  /** Null where the file has no value. Zeros and negative numbers stay as written. */
  value: number | null
  /** The number in the file, where `value` is not: ASAP3's ages are scaled, and copied values are blanked. */
  written?: number
  line?: number
  column?: number
}

export interface AgeTable<Entry extends Cell = Cell> {
  source: Pick<Place, 'file' | 'sheet'>
  /** Whether the file labelled its values by age or by cohort. */
  axis: 'age' | 'cohort'
  cells: Entry[]
  /** The age that the file itself marks as a plus group, as in "10+". */
  plusAge: number | null
}

export interface SurveyCell extends Cell {
  /** Set only where this value's timing differs from its survey's. */
  timing?: number
}

export interface Survey extends AgeTable<SurveyCell> {
  name: string
  /** The fraction of the year at which it is taken; null if unknown. */
  timing: number | null
  /** An index of biomass has no ages, and the model cannot use it. */
  biomass: boolean
  /** Why it is out of the model, as in "switched off in its file". */
  leftOut?: string
}

export interface Covariates {
  source: Pick<Place, 'file' | 'sheet'>
  series: { name: string; values: { year: number; value: number | null; line?: number; column?: number }[] }[]
}

/** A stock as read from its files, before the data rules. */
export interface Stock {
  name: string
  simulated: boolean
  catch: AgeTable
  surveys: Survey[]
  /** Known natural mortality: by year and age, one number for all, or none. */
  mortality: AgeTable | number | null
  covariates: Covariates | null
  /** Whether the oldest catch age is a plus group. */
  plusGroup: 'oldest' | 'none'
}

export type TableRef = { table: 'catch' } | { table: 'mortality' } | { table: 'survey'; survey: string }

export type CellRef = TableRef & { year: number; age: number }

export function placeOf(table: Pick<AgeTable, 'source'>, cell: Pick<Cell, 'line' | 'column'>): Place {
  return { ...table.source, line: cell.line, column: cell.column }
}
