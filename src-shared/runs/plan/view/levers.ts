/** The kinds of effort that a plan tries, in words. */
import type { Plan } from '../schema'
import { isTauAtBound } from '../../../settings/model'
import { counted } from '../../../numbers'

export const LEVERS = ['years', 'surveys', 'cv'] as const
export type Lever = (typeof LEVERS)[number]

/** With a τ of 0 or at its bound there is nothing to detect, and no effort to seek. */
export function countsFalseAlarms({ settings }: Plan): boolean {
  return isTauAtBound(settings.tau)
}

/** The years that added surveys and a lower CV take; none in a design, where they hold from the start. */
export function overHorizon({ result, settings }: Plan): string {
  return result.future ? ` for the next ${settings.horizon === 1 ? 'year' : `${settings.horizon} years`}` : ''
}

/** A CV's multiple is shown as its cut in percent, rounded toward more effort. */
export function showEffort(lever: Lever, value: number): string {
  return lever === 'cv' ? `${Math.ceil(Number((100 * (1 - value)).toFixed(6)))}%` : String(value)
}

/** As in "4 more years", or with `from`, "2 to 4 more years". */
export function amount(lever: Lever, value: number, from = value): string {
  const [low, high] = [from, value].map((one) => showEffort(lever, one))
  const start = low === high ? '' : `${low} to `
  if (lever === 'cv') return `a ${start}${high} lower CV`.replace(/^a (8|11%|18%)/, 'an $1')
  return `${start}${counted(value, lever === 'years' ? 'more year' : 'more survey')}`
}
