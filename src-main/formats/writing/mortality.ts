import type { SourceFile } from '@shared/stock/loading'
import type { AgeTable } from '@shared/stock/stock'
import { mortalityFile } from './long-csv'
import { mortalityMatrix } from './lowestoft'

/** Natural mortality alone, as it would be among a stock's files. */
export function writeMortality(stockName: string, table: AgeTable, format: 'csv' | 'lowestoft'): SourceFile {
  return format === 'csv' ? mortalityFile(table) : mortalityMatrix(stockName, table)
}
