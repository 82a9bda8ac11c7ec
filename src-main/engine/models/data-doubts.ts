import type { Stock } from '@shared/stock/stock'
import type { Warnings } from './interface'

/** What was doubted when the stock was read is a warning of every fit, in any model. */
export function doubtWarnings(stock?: Stock): Warnings {
  const byCode = Map.groupBy(stock?.doubts ?? [], ({ code }) => code)
  return Object.fromEntries(
    [...byCode].map(([code, own]) => [code, own.map(({ message }) => message).join(' ')]),
  )
}
