/** Tables by length, which would otherwise pass for tables by age or for none. */
import { LIMITS } from '@shared/stock/limits'
import type { Problem } from '@shared/stock/messages'
import type { Place } from '@shared/stock/stock'
import { quoted } from '../read-log'
import { placeIn, type Sheet } from '../sheet'
import { setAside, type PartContents, type ReadContext, type Source } from '../source'
import { parseNumeral } from '../text/numerals'
import { cornerKinds, headingKind, headingWords, isAgeLabel, isCalendarYear } from './headings'

const LENGTH = 'lengths?|len|lngt|lengde|laenge|lange|longueur|taille|talla|size'
const HEADING = new RegExp(
  `^(((total|fork) )?(${LENGTH}) ?(class(es)?|cat|code|groups?|grp|bins?|cm|mm)?|cm|mm)$`,
)
const NUMBER = String.raw`\d{1,4}(?:[.,]\d+)?`
const CLASS = new RegExp(
  String.raw`^(?:(?:${LENGTH}|l|cm)[ _.]?${NUMBER}\+?|[<>]?${NUMBER}\+? ?[cm]m|[1-9]\d{1,2}(?:\.\d+)? ?[-–] ?${NUMBER} ?(?:[cm]m)?|[[(]\d[\d., ]+[\])])$`,
  'i',
)
const MIN_CLASSES = 3

export function lengthProblem(place: Place, sign: string): Problem {
  return {
    code: 'length-classes',
    place,
    cause: `The table is by length and not by age: ${sign}.`,
    remedy: 'Taufit follows cohorts, so turn the lengths into ages first, as with an age-length key.',
  }
}

/** Whether ascending labels are evenly spaced, but not as ages are: two or more apart, or not whole. */
export function areSpacedClasses(labels: number[]): boolean {
  const step = labels[1] - labels[0]
  const steps = labels.slice(1).filter((label, at) => Math.abs(label - labels[at] - step) < 1e-6)
  const isEven = labels.length > MIN_CLASSES && steps.length >= 0.7 * (labels.length - 1)
  return isEven && step > 0 && labels[0] >= 0 && (step !== 1 || !Number.isInteger(labels[0]))
}

/** `isLong` says whether the rows below repeat their years, as they do if each is one length of a year. */
function signIn(headings: string[], isLong: () => boolean): string | undefined {
  const kinds = headings.flatMap(cornerKinds)
  if (kinds.includes('age') || kinds.includes('cohort')) return undefined
  const hasYears = kinds.includes('year') || headings.filter(isCalendarYear).length > 1
  const classes = headings.filter((text) => CLASS.test(text))
  if (classes.length >= Math.max(MIN_CLASSES, headings.filter(isAgeLabel).length))
    return `it has headings such as ${quoted(classes[0])}`
  if (!hasYears) return undefined

  const isLength = (text: string): boolean => HEADING.test(headingWords(text))
  // Beside the ages of a wide table, a column of lengths is only a remark.
  const hasAges = headings.some(isAgeLabel)
  const named = headings.find((text) =>
    /[/\\|]/.test(text) ? text.split(/[/\\|]/).some(isLength) : !hasAges && isLength(text),
  )
  if (named !== undefined && (!headings.some((text) => headingKind(text) === 'year') || isLong()))
    return `it has the heading ${quoted(named)}`
  const labels = headings.flatMap((text) =>
    isCalendarYear(text) || headingKind(text) ? [] : (parseNumeral(text.replace(/^x/i, ''), 'point') ?? []),
  )
  labels.sort((a, b) => a - b)
  return areSpacedClasses(labels) ? `its classes are ${labels.slice(0, 3).join(', ')} and so on` : undefined
}

/** The problem to report if this stretch of a line heads a table by length. */
export function lengthFault(
  sheet: Sheet,
  { line, left, right }: { line: number; left: number; right: number },
): Problem | undefined {
  const headings = sheet.rows[line - 1].slice(left - 1, right)
  const isLong = (): boolean => {
    const at = left - 1 + headings.findIndex((text) => headingKind(text) === 'year')
    const years = sheet.rows
      .slice(line, line + LIMITS.years + 1)
      .map((row) => row.at(at) ?? '')
      .filter(isCalendarYear)
    return new Set(years).size < years.length
  }
  const sign = signIn(headings.filter(Boolean), isLong)
  return sign === undefined ? undefined : lengthProblem(placeIn(sheet, { line }), sign)
}

/** Sets a table aside, and refuses it in any role that needs ages. A covariate may well be a length. */
export function withLengthFault(source: Source, fault: Problem): Source {
  if (source.proposal?.role === 'covariates') return source
  const read = (context: ReadContext): PartContents => {
    if (context.role === 'covariates') return source.read(context)
    context.log.refuse(fault)
    return {}
  }
  const { part, place } = source
  return { part, place, proposal: setAside(fault.cause), biology: null, faults: [fault], read }
}
