import type { Place } from '@shared/stock/stock'
import { quoted, type ReadLog } from './read-log'

/** Reports a timing that is no fraction of a year. */
export function checkTiming(survey: string, timing: number, place: Place | undefined, log: ReadLog): void {
  if (timing >= 0 && timing <= 1) return
  log.refuse({
    code: 'timing-out-of-range',
    place,
    cause: `Survey ${quoted(survey)} has a timing of ${timing}, which is outside 0-1.`,
    remedy: 'Give it as a fraction of the year, from 0 to 1: mid-May is 0.37.',
  })
}

/**
 * Finds the name that is meant: an exact match, or the only one that differs just in case, punctuation, a file
 * extension or a leading "survey_".
 */
export function findSurveyName(meant: string, names: string[]): string | undefined {
  if (names.includes(meant)) return meant
  const loose = (name: string): string =>
    name
      .normalize()
      .toLowerCase()
      .replace(/^(survey|index)[_ .-]|\.(csv|tsv|txt|dat)$/g, '')
      .replace(/[\s_.-]/g, '')
  const matches = names.filter((name) => loose(name) === loose(meant))
  return matches.length === 1 ? matches[0] : undefined
}
