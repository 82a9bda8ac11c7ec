import { LIMITS } from '@shared/stock/limits'
import { parseWhole, plainDecimals } from '../text/numerals'

const MAX_HEADING_LENGTH = 300
const YEAR = 'years?|yrs?|a?ar(stall|tal)?|jahr|jaar|annee|ano|anno|any|vuosi|rok|aasta|gads|metai|год|年度?'
const AGE = 'ages?|alder|aldur|alter|leeftijd|edad|idade|eta|ika|wiek|vanus|возраст|年齢|年龄|wr|rings?'
const COHORT = 'cohorte?s?|kohorte?|year ?class(es)?|yc|ycl|a?arsklasse?|a?argang(ur)?|jahrgang|birth ?year'

/** Patterns for each kind of heading. They are tried in order, so that "year class" is a cohort and not a year. */
const KINDS = {
  cohort: new RegExp(`^(${COHORT})$`),
  year: new RegExp(`^((measurement|survey|catch|fishing|calendar|data|sampl(e|ing)|fangst) ?)?(${YEAR}|y)$`),
  age: new RegExp(`^(${AGE})( ?(group|class|grp|gruppe|sgruppe|years?|yrs?|in years|wr))?$`),
  survey:
    /^((survey|fleet|index|series) ?(name|id|code)|surveys?|fleet|series|name|[qc]name|tokt|flate|campagne|cruise)$/,
  timing:
    /^((survey|sample) ?)?(timing|time|tidspunkt|tid|fraction|(time|fraction) of (the )?year|year fraction)$/,
  start: /^(timing |time )?(start|startf|begin|alpha)( time| timing)?$/,
  end: /^(timing |time )?(end|endf|stop|beta)( time| timing)?$/,
  plusGroup: /^plus group$/,
  meanFAges: /^mean f ages$/,
  leftOut: /^left out$/,
}
export type HeadingKind = keyof typeof KINDS
const KIND_PATTERNS = Object.entries(KINDS) as [HeadingKind, RegExp][]

const AGE_LABEL = new RegExp(
  `^(?:(?:(?:(?:catch|index|no|[ncmi])[ _.]?)?(?:${AGE})|catch|caa|x|a|n|c|m|i)[ _.:=-]{0,2})?(>=?|≥)? ?(\\d{1,3})(?:\\.0+)? ?(\\+|[ _.]?plus|p|\\.)? ?(?:-?(?:gp|gr|group|gruppe|ringers?)|y|yrs?|years?|ar|wr|歳)?$`,
)
const COHORT_LABEL = new RegExp(`^(?:${COHORT})[ _.-]?(-?\\d{1,4})$`)

function folded(text: string): string {
  const lower = text.slice(0, MAX_HEADING_LENGTH).toLowerCase()
  if (/^[ -~]*$/.test(lower)) return lower
  return lower.normalize('NFKD').replace(/\p{M}/gu, '').replaceAll('ø', 'o').replaceAll('æ', 'ae')
}

/** The text in lower case, without accents or punctuation. */
export function plainWords(text: string): string {
  return folded(text)
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
}

/** A heading's words without its unit or markup, as in "Age (years)". */
export function headingWords(text: string): string {
  return plainWords(text.slice(0, MAX_HEADING_LENGTH).replace(/\(.*\)|\[.*\]|<[^>]*>/g, ' '))
}

export function headingKind(text: string): HeadingKind | undefined {
  if (!/\p{L}/u.test(text)) return undefined
  const words = headingWords(text)
  return KIND_PATTERNS.find(([, pattern]) => pattern.test(words))?.[0]
}

/** What a corner such as "Year/Age" says of the rows, and of the columns. */
export function cornerKinds(text: string): (HeadingKind | undefined)[] {
  return text
    .slice(0, MAX_HEADING_LENGTH)
    .split(/[/\\|]/)
    .map(headingKind)
}

/** Reads a year: a whole number, perhaps with a footnote's mark, R's "X" before it, or a thousands separator. */
export function parseYear(text: string): number | null {
  if (text.length === 4 && plainDecimals(text) === 0) return Number(text)
  if (/^(1[,.\s]9|2[,.\s]0)\d\d$/.test(text)) return Number(text[0] + text.slice(2))
  return parseWhole(text) ?? parseWhole(/^(?:x|y|year ?)?(\d{4}) ?[*†¹²³]{0,3}$/i.exec(text)?.[1] ?? '')
}

/** Whether the text looks like a year by itself. Under a heading that says "year", any whole number is accepted. */
export function isCalendarYear(text: string): boolean {
  const year = parseYear(text) ?? 0
  return year >= 1000 && year < 3000
}

export interface AgeLabel {
  age: number
  isPlus: boolean
}

/** Reads an age label such as "3", "age3", "X3" or "10+", which R saves as "X10.". */
export function parseAge(text: string): AgeLabel | null {
  const whole = parseWhole(text)
  if (whole !== null) return { age: whole, isPlus: false }
  const match = text.length < 40 ? AGE_LABEL.exec(folded(text).replace(/ ?\([a-z ]+\)$/, '')) : null
  if (!match) return null
  const [, above = '', digits, plus = ''] = match as (string | undefined)[]
  return { age: Number(digits) + (above === '>' ? 1 : 0), isPlus: above !== '' || plus !== '' }
}

export function isAgeLabel(text: string): boolean {
  const age = parseAge(text)?.age ?? -1
  return age >= 0 && age < 5 * LIMITS.ages
}

/** Whether a label such as "+gp" names a plus group without an age. It then follows the oldest age. */
export function isBarePlus(text: string): boolean {
  return /^(\+ ?(gp|grp|group)?|plus ?(gp|group)?|pg)$/i.test(text)
}

/** Reads a label such as "cohort 1985". */
export function parseCohortLabel(text: string): number | null {
  const match = text.length < 30 ? COHORT_LABEL.exec(folded(text)) : null
  return match ? Number(match[1]) : null
}

export function isTotalLabel(text: string): boolean {
  return /^(grand |sub ?)?(totals?|totalt|tot|sum|summe|somme|samtals|i alt|all|mean|average|avg|median|snitt|gjennomsnitt|sop|sopcof|tonsland|totalnum)\b/.test(
    plainWords(text),
  )
}
