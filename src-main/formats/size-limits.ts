import { LIMITS } from '@shared/stock/limits'
import type { Problem } from '@shared/stock/messages'
import type { Place } from '@shared/stock/stock'
import type { Span } from '@shared/stock/summary'
import type { Report } from './report'

export function megabytes(bytes: number): string {
  return `${Math.ceil((10 * bytes) / 2 ** 20) / 10} MB`
}

export function fileTooLarge(file: string, bytes: number): Problem {
  return {
    code: 'file-too-large',
    place: { file },
    cause: `The file is ${megabytes(bytes)}; the limit is ${megabytes(LIMITS.fileBytes)}.`,
    remedy: 'Save only the tables by year and age in a smaller file.',
  }
}

/** The problem with a set of files as a whole, if it has one. */
export function setTooLarge(count: number, bytes: number): Problem | null {
  const remedy = 'Choose only the catch, survey and mortality files.'
  if (count > LIMITS.files) {
    return {
      code: 'too-many-files',
      cause: `There are more files than the limit of ${LIMITS.files}.`,
      remedy,
    }
  }
  if (bytes <= LIMITS.totalBytes) return null
  const cause = `The files hold more than the limit of ${megabytes(LIMITS.totalBytes)} in all.`
  return { code: 'files-too-large', cause, remedy }
}

export function isWithinLimit(what: 'years' | 'ages', span: Span, place: Place, report: Report): boolean {
  if (span.last - span.first < LIMITS[what]) return true
  report.refuse({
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
  report: Report,
): boolean {
  if (count <= LIMITS[what]) return true
  report.refuse({
    code: `too-many-${what}`,
    place,
    cause: `There are ${count} ${what}; the limit is ${LIMITS[what]}.`,
    remedy: 'Keep only those that the model is to use.',
  })
  return false
}
