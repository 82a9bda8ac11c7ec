import type { Notice } from '@shared/stock/messages'
import type { DoubtCode, Stock } from '@shared/stock/stock'
import type { ReadLog } from '../read-log'

export const AS_WRITTEN_FLAG = '--as-written'

/** Warns of data that are not what they seem. The stock keeps the warning, so that every fit of it repeats it. */
export function addDoubt(
  stock: Stock,
  log: ReadLog,
  notice: Omit<Notice, 'severity'> & { code: DoubtCode },
): void {
  log.notices.push({ ...notice, severity: 'warning' })
  stock.doubts = [...(stock.doubts ?? []), { code: notice.code, message: notice.message }]
}
