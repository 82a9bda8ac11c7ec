/** How SAM configurations differ, for a user who must choose one. */
import { listedBriefly } from '../../numbers'
import type { Configuration } from '../../stock/stock'

/** Its lines without comments and spacing, which make no difference. */
export function configurationWords(text: string): string[] {
  return text.split('\n').flatMap((line) => line.replace(/#.*/, '').match(/\S+/g)?.join(' ') ?? [])
}

function keysOf({ text }: Configuration): Map<string, string> {
  const entries = configurationWords(text).join(' ').split('$').slice(1)
  return new Map(entries.map((entry) => [entry.split(' ')[0], entry.trim()]))
}

/** For each, the keys in which it departs from the one in the fewest folders. */
export function describeDifferences(configurations: Configuration[]): string[] {
  const [base] = configurations.toSorted(
    (a, b) => a.file.split('/').length - b.file.split('/').length || a.file.length - b.file.length,
  )
  const usual = keysOf(base)
  return configurations.map((one) => {
    if (one === base) return 'The others are compared with this one'
    const own = keysOf(one)
    const keys = [...new Set([...usual.keys(), ...own.keys()])].filter(
      (key) => usual.get(key) !== own.get(key),
    )
    return keys.length === 0 ? 'The same settings' : `Differs in ${listedBriefly(keys)}`
  })
}
