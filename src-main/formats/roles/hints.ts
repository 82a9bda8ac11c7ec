import type { Role } from '@shared/stock/loading'
import { stemOf } from '../file-names'
import { quoted } from '../read-log'
import { RANK, type RoleProposal } from '../source'
import { plainWords } from '../tables/headings'

export interface RoleHint {
  role: Role
  /** What the table holds, in words for a message, as in "catch numbers". */
  holds: string
  rank: number
}

interface HintRule extends RoleHint {
  /** Words that count as evidence in any text. */
  words: RegExp
  /** Abbreviations that count only in a short name, since a title may hold them by chance. */
  codes?: RegExp
}

const rule = (
  role: Role,
  holds: string,
  words: RegExp,
  codes?: RegExp,
  rank: number = RANK.plain,
): HintRule => ({
  role,
  holds,
  words,
  codes,
  rank,
})

/** The first rule that matches counts, so "catch weights" are weights and "survey times" are timings. */
const RULES: HintRule[] = [
  rule('catch', 'catch numbers', /\bcatch(es)? (at age )?(in )?(numbers?|nos?|n)\b/),
  rule(
    'ignore',
    'weights',
    /weights?\b|\bvekt|\bpoids|\bgewicht|\byield|\b(weca|wela|wedi|caton|laton|diton|waa)\b|\bw(catch|stock|land|disc)/,
    /\b(cw|lw|dw|wts?|wgt|mass)\b|(catch|stock)wt|^(catch|landings)( at age)?( in)? (tonnes|tons|kg|biomass)$/,
  ),
  rule('ignore', 'maturity', /matur|matprop|ogive|modning/, /\b(mo|mat)\b/),
  rule(
    'ignore',
    'proportions',
    /proportion|fraction|before spawn|\bspwn|\b(prop[fm]|[fm]prop|landfrac)\b/,
    /\b(pf|pm|lf|prop|frac)\b/,
  ),
  rule(
    'ignore',
    "a model's results",
    /\b(fishing|total|discard|release|[fz]) mort|(?<!natural )mortality [fz]\b|residual|predict|fitted|catchabilit|selectivit|stock (n|numbers?)\b|\b([fnz]atage|[fnz]matrix|[ci]hat|[fn]aa)\b/,
    /\b(fits?|preds?|res|resids?|sel|summary|harvest)\b|^([fnzq]|estimates)$|^(catch|landings) (forecast|advice|projections?)$/,
  ),
  rule(
    'ignore',
    'lengths or errors',
    /\blengths?\b|variance|standard (dev|err)/,
    /\b(cvs?|sd|se|var|cov|cor)$/,
  ),
  rule('ignore', 'notes', /read ?me|licen[cs]e/, /\b(notes?|log|metadata)\b/),
  rule('timing', 'survey timings', /timing|(survey|sample) ?times?\b(?! series)/, /^times?$/),
  rule('covariates', 'covariates', /covariat|kovariat/),
  rule(
    'mortality',
    'natural mortality',
    /mortalit|nat ?mor|dodelighe|sterblich/,
    /\b(nm|maa|mort)\b|^m( at age)?$/,
  ),
  rule(
    'survey',
    'a survey',
    /survey|tuning|[cl]pue|acoustic|ibts|\bindex|\bindices|indeks|\btokt|campagne|catch (per|rates?)\b/,
    /\b(idx|tun|heras|bts|gfs)\b|^i$/,
  ),
  rule('catch', 'the catch', /catch|catage|canum|fangst|captur|\bcaa\b/, /\b(cn|cnaa)\b|^c$/),
  // "sw" and "west" mean stock weights. They come this late so that they do not claim a survey of the west or
  // south-west.
  rule('ignore', 'weights', /^(sw|west)$/, /\b(sw|west)$/),
  rule('catch', 'landings', /landing|landed|latage|lanum/, /\bln\b/, RANK.landings),
  rule('ignore', 'discards', /discard|datage|dinum/, /\bdn\b/),
  rule('mortality', 'natural mortality', /\bnatural m\b/, /(^|[a-z] )m$|^m [a-z]/),
]

function hint(text: string, isName: boolean): RoleHint | undefined {
  const words = wordsOf(text)
  return RULES.find((entry) => entry.words.test(words) || (isName && entry.codes?.test(words)))
}

export function wordsOf(text: string): string {
  // "Vår" is Nordic for spring. With its accent stripped it would read as "var", a variance.
  return plainWords(
    text
      .normalize()
      .replace(/vår/gi, 'vaar')
      .replace(/([a-z])([A-Z])/g, '$1 $2'),
  )
    .replace(/([a-z]{2})(?<!\bsd)\d+\b/g, '$1')
    .replace(/\bbycatch/g, 'discard')
}

/**
 * Whether a name says "survey" and is set aside only for an abbreviation: "survey_SE" may be errors, or the
 * south-east.
 */
export function mayNameSurvey(name: string): boolean {
  const words = wordsOf(name)
  return (
    hintInName(name)?.role === 'ignore' &&
    RULES.find((entry) => entry.words.test(words))?.role === 'survey' &&
    !/\b(cvs?|wts?|fit|pred|resid)\b/.test(words)
  )
}

/** Likewise, "cn_SE" may be the catch of the south-east. */
export function mayNameCatch(name: string): boolean {
  const words = wordsOf(name)
  return words.endsWith(' se') && hintInName(words.slice(0, -' se'.length))?.role === 'catch'
}

export function hintInName(name: string): RoleHint | undefined {
  return hint(name, true)
}

function hintInTitle(title: string): RoleHint | undefined {
  return hint(title, title.length <= 12)
}

export function proposeFrom(found: RoleHint | undefined, origin: string): RoleProposal | undefined {
  if (!found) return undefined
  const unused = found.role === 'ignore' ? ', which Taufit does not use' : ''
  return {
    role: found.role,
    rank: found.rank,
    isStated: true,
    reason: `${origin} says that it holds ${found.holds}${unused}.`,
  }
}

export function proposeFromFileName(file: string): RoleProposal | undefined {
  return proposeFrom(hintInName(stemOf(file)), 'Its name')
}

export function proposeFromTitle(title: string): RoleProposal | undefined {
  return proposeFrom(hintInTitle(title), `Its title, ${quoted(title)},`)
}
