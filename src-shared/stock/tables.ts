/** Finds and names a stock's year-by-age tables. */
import { BIOLOGY_NOUNS, BIOLOGY_ROLES, TABLE_OF_ROLE } from './biology'
import type { AgeTable, Stock, TableRef } from './stock'

type Kind = Exclude<TableRef['table'], 'survey'>

export function findTable(stock: Stock, ref: TableRef): AgeTable | undefined {
  if (ref.table === 'survey') return stock.surveys.find(({ name }) => name === ref.survey)
  if (ref.table === 'catch') return stock.catch
  if (ref.table !== 'mortality') return stock.biology?.[ref.table]
  return typeof stock.mortality === 'number' ? undefined : (stock.mortality ?? undefined)
}

export function tableNoun(kind: Kind): string {
  const role = BIOLOGY_ROLES.find((one) => TABLE_OF_ROLE[one] === kind)
  return role ? BIOLOGY_NOUNS[role] : kind === 'mortality' ? 'natural mortality' : kind
}

export function tableTitle(ref: TableRef): string {
  if (ref.table === 'survey') return ref.survey
  const noun = tableNoun(ref.table).replace(/^the /, '')
  return noun[0].toUpperCase() + noun.slice(1)
}

/** Whether its values lie from 0 to 1. */
export function holdsShares({ table }: TableRef): boolean {
  return table === 'maturity' || table === 'fBeforeSpawning' || table === 'mBeforeSpawning'
}
