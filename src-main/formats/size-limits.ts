import { LIMITS } from '@shared/stock/limits'
import type { Place } from '@shared/stock/stock'
import type { Span } from '@shared/stock/summary'
import type { ReadLog } from './read-log'

export function isWithinLimit(what: 'years' | 'ages', span: Span, place: Place, log: ReadLog): boolean {
  if (span.last - span.first < LIMITS[what]) return true
  log.refuse({
    code: `too-many-${what}`,
    place,
    cause: `The ${what} run from ${span.first} to ${span.last}; the limit is ${LIMITS[what]} ${what}.`,
    remedy: `Check for a mistyped ${what.slice(0, -1)}.`,
  })
  return false
}

export function isFewEnough(
  what: 'surveys' | 'covariates',
  count: number,
  place: Place,
  log: ReadLog,
): boolean {
  if (count <= LIMITS[what]) return true
  log.refuse({
    code: `too-many-${what}`,
    place,
    cause: `There are ${count} ${what}; the limit is ${LIMITS[what]}.`,
    remedy: 'Keep only those that the model is to use.',
  })
  return false
}
