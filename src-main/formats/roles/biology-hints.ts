/** Tells which table of biology a name, title, heading or type code speaks of. */
import { BIOLOGY_NOUNS, type BiologyRole } from '@shared/stock/biology'
import { stemOf } from '../file-names'
import { quoted } from '../read-log'
import type { BiologyProposal } from '../source'
import { hintInName, wordsOf } from './hints'

/** `weights` does not say whose they are. `other` is a like table that no model uses, such as landing weights. */
export type BiologyHint = BiologyRole | 'weights' | 'other'

const WEIGHT = /weights?\b|\b(wts?|wgt|waa|mass)\b|vekt|poids|gewicht/
const SHARE = /proportion|fraction|share|\b(prop|frac|spwn)\b|(before|prior to|pre) ?spawn/

interface BiologyRule {
  hint: BiologyHint
  /** All must match. */
  words?: RegExp[]
  /** Abbreviations that count only in a short name. */
  codes?: RegExp
}

/** The first rule that matches counts. */
const RULES: BiologyRule[] = [
  { hint: 'other', words: [/\blengths?\b|variance|standard (dev|err)|residual|predict/] },
  { hint: 'other', codes: /\b(cvs?|sd|se|var|cov|cor)$|\b(fit|pred|res|resid|notes?|plots?|charts?)\b/ },
  { hint: 'maturity', words: [/\bmatur|propmat|matprop|ogive|modning/], codes: /\b(mo|mat)\b/ },
  {
    hint: 'stock-weights',
    words: [/\b(stock|ssb|population|bestands?) ?(mean )?(weights?|wts?|wgt|waa|vekt)\b|\bwstock/],
  },
  { hint: 'other', words: [/\b(land(ed|ings?)?|discards?|dis|wela|wedi)\b|\bw(land|disc)/] },
  { hint: 'other', words: [/\b(yield|caton|laton|diton|landfrac|sop)\b/], codes: /\b(lw|dw|lf)\b/ },
  { hint: 'f-before-spawning', words: [SHARE, /\b(f|fishing|harvest)\b/], codes: /\b(pf|propf|fprop)\b/ },
  { hint: 'm-before-spawning', words: [SHARE, /\b(m|natural)\b/], codes: /\b(pm|propm|mprop)\b/ },
  { hint: 'catch-weights', words: [WEIGHT, /\bcatch|fangst|captur/] },
  { hint: 'catch-weights', words: [/\b(weca|wcatch|catch(wt|weights?))\b/], codes: /\bcw\b/ },
  { hint: 'stock-weights', words: [WEIGHT, /\b(stock|ssb|population|spawning)\b/] },
  { hint: 'other', words: [/survey|\bindex|\bindices|fleet|\bobs/] },
  { hint: 'stock-weights', codes: /\b(sw|west)( \d+)*$/ },
  { hint: 'weights', words: [WEIGHT] },
]

export function biologyIn(text: string, isName = true): BiologyHint | undefined {
  const words = wordsOf(text)
  const found = RULES.find(
    (rule) => rule.words?.every((pattern) => pattern.test(words)) || (isName && rule.codes?.test(words)),
  )
  // "sw" at the start may be the south-west, so it counts only if the rest says nothing.
  return found?.hint ?? (isName && /^sw\b/.test(words) && !hintInName(text) ? 'stock-weights' : undefined)
}

export interface Sign {
  hint: BiologyHint | undefined
  /** Where it was found, as in "Its name". */
  origin: string
}

export function signInFileName(file: string): Sign {
  return { hint: biologyIn(stemOf(file)), origin: 'Its name' }
}

export function signInTitle(title: string): Sign {
  return { hint: biologyIn(title, title.length <= 12), origin: `Its title, ${quoted(title)},` }
}

/** Goes by the first sign that is definite. Null if it is of a table that no model uses. */
export function proposeBiology(signs: Sign[]): BiologyProposal | null | undefined {
  for (const { hint, origin } of signs) {
    if (hint === 'other') return null
    if (hint && hint !== 'weights')
      return { role: hint, reason: `${origin} says that it holds ${BIOLOGY_NOUNS[hint]}.` }
  }
  const vague = signs.find(({ hint }) => hint === 'weights')
  return (
    vague && {
      role: 'stock-weights',
      reason: `${vague.origin} says that it holds weights, but not whether of the stock or of the catch.`,
      isGuess: true,
    }
  )
}

const TYPE_CODES = new Map<number, BiologyHint>([
  [3, 'catch-weights'],
  [4, 'stock-weights'],
  [6, 'maturity'],
  [7, 'f-before-spawning'],
  [8, 'm-before-spawning'],
  [23, 'other'],
  [26, 'catch-weights'],
])

/** Titles and type codes are often copied from another file, so a Lowestoft table's name comes first. */
export function proposeBiologyForMatrix(
  file: string,
  title: string,
  typeCode: number | null,
): BiologyProposal | null | undefined {
  const ending = /(cw|sw|lw|dw|mo|pf|pm|lf)$/i.exec(stemOf(file))?.[0] ?? ''
  const byTitle = signInTitle(title)
  const byCode = { hint: TYPE_CODES.get(typeCode ?? 0), origin: `Its type code, ${typeCode ?? ''},` }
  const proposal = proposeBiology([
    signInFileName(file),
    { hint: biologyIn(ending), origin: 'Its name' },
    byTitle,
    byCode,
  ])
  const inside = byTitle.hint === byCode.hint ? proposeBiology([byTitle]) : undefined
  return proposal && inside && inside.role !== proposal.role
    ? { ...proposal, doubt: `${inside.reason} So does its type code.` }
    : proposal
}
