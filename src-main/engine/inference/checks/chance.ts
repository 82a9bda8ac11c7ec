/** Whether chance alone could give a pattern that takes many refits to measure. */
import type { Chance } from '@shared/results/checks'
import { counted } from '@shared/numbers'
import type { FitContext } from './context'

/** Each check cautions about this share of sound stocks, or fewer. */
export const CAUTION_RATE = 0.05
/** With the real data these make 40, of which the two most extreme are the 5%. */
const MAX_SIMULATED = 39
const ENOUGH_AS_LARGE = 2
const BATCH = 4

/**
 * Measures the pattern in data simulated from the fit, and stops as soon as it is plainly no rarity (Besag and
 * Clifford 1991). `measure` gives null if its refits fail.
 */
export function chanceOf(
  { team, onProgress }: FitContext,
  observed: number,
  measure: (replicate: number) => number | null,
): Chance {
  const chance = { simulated: 0, asLarge: 0 }
  for (let first = 0; first < MAX_SIMULATED && chance.asLarge < ENOUGH_AS_LARGE; first += BATCH) {
    const sizes = team
      .map(Math.min(BATCH, MAX_SIMULATED - first), (k) => measure(first + k))
      .filter((size) => size !== null)
    chance.simulated += sizes.length
    chance.asLarge += sizes.filter((size) => size >= observed).length
    onProgress(Math.min((first + BATCH) / MAX_SIMULATED, 1))
  }
  return chance
}

export const isRare = ({ asLarge }: Chance): boolean => asLarge < ENOUGH_AS_LARGE

export function chanceInWords(chance: Chance): string {
  const { simulated, asLarge } = chance
  if (simulated === 0)
    return 'No simulated data set could be refitted, so it is not known whether chance could do that.'
  const sets = `${counted(simulated, 'data set')} simulated from this fit`
  return isRare(chance)
    ? `Chance is an unlikely cause: ${asLarge === 0 ? 'none' : 'only one'} of ${sets} shows as much.`
    : `Chance can do that with such data: ${asLarge} of ${sets} show as much.`
}
