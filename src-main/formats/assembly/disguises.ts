/** Data that are not what they seem. The user can overrule whatever rests on the values alone. */
import type { LoadChoices } from '@shared/stock/loading'
import type { Stock } from '@shared/stock/stock'
import type { Fleet } from '../fleets/sum'
import type { ReadLog } from '../read-log'
import { nameLikelyLengths, rejectSpacedClasses } from './lengths'
import {
  endAtPlusGroup,
  findPlusGroupsInConfiguration,
  markLumpedYears,
  nameChangingPlusGroups,
} from './plus-groups'
import { nameShares } from './shares'

/** Call it before copied values are blanked, since those would look like the gaps after a plus group. */
export function markDisguises(stock: Stock, { asWritten }: LoadChoices, log: ReadLog): void {
  stock.surveys.forEach(endAtPlusGroup)
  rejectSpacedClasses(stock, log)
  if (!asWritten && log.problemCount === 0) markLumpedYears(stock)
}

/** Call it once the stock is whole, and it is known which surveys are left out. */
export function nameDisguises(stock: Stock, fleets: Fleet[], { asWritten }: LoadChoices, log: ReadLog): void {
  if (log.problemCount > 0) return
  findPlusGroupsInConfiguration(stock, log)
  nameChangingPlusGroups(stock, log)
  if (asWritten) return
  nameShares(stock, fleets, log)
  nameLikelyLengths(stock, log)
}
