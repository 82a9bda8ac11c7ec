/** How a stock that is already stored comes by the tables that only the state-space model uses. */
import type { Store } from '@main/store'
import { cohortData, cohortHash, dataHash, hasStateSpaceData, valuesHash } from '@main/store/hash'
import type { VersionContent } from '@main/store/stocks'
import type { StockVersion } from '@shared/results/runs'
import { BIOLOGY_NOUNS, BIOLOGY_ROLES, TABLE_OF_ROLE } from '@shared/stock/biology'
import type { LoadChoices, SourceFile } from '@shared/stock/loading'
import type { Stock } from '@shared/stock/stock'
import { isDeepStrictEqual } from 'node:util'
import { preview } from './loading'

const handChanges = ({ edits = [], corrections = [] }: LoadChoices): unknown[] => [edits, corrections]

/**
 * The stored stock that these files are a version of: it has the same catch, surveys and mortality, under the same
 * name or, if it has been renamed, from the same folder. It must not lose edits, or all its weights and maturity.
 */
export function findEarlier(store: Store, { stock, choices }: VersionContent): StockVersion | undefined {
  const hash = cohortHash(stock)
  const { file } = stock.catch.source
  const hasFolder = choices.name === undefined && file.includes('/') && hasStateSpaceData(stock)
  const hashes = hasFolder ? [dataHash(stock), hash, valuesHash(cohortData(stock))] : []
  const alike = store.stocks
    .findAlike(stock.name, hashes)
    .filter(({ stock: stored }) => stored.name === stock.name || stored.catch.source.file === file)
    .filter(({ stock: stored }) => cohortHash(stored) === hash)
    .filter(({ stock: stored }) => !stored.biology || (stock.biology ?? stock.unreadable))
    .filter((version) => isDeepStrictEqual(handChanges(version.choices), handChanges(choices)))
  return alike.find((version) => version.stock.name === stock.name) ?? alike.at(0)
}

function contentsOf({ biology = {}, surveys, configurations = [] }: Stock): string[] {
  return [
    ...BIOLOGY_ROLES.filter((role) => biology[TABLE_OF_ROLE[role]]).map((role) => BIOLOGY_NOUNS[role]),
    ...(surveys.some(({ biomass }) => biomass) ? ['an index of biomass'] : []),
    ...(configurations.length > 0 ? ['a SAM configuration'] : []),
  ]
}

/** In words, what a version's own files hold that it lacks. */
export async function gainsOf(
  { stock, choices, parts }: StockVersion,
  files: SourceFile[],
): Promise<string[]> {
  const { stock: reread } = await preview(files, choices, parts)
  const had = contentsOf(stock)
  return reread ? contentsOf(reread).filter((what) => !had.includes(what)) : []
}
