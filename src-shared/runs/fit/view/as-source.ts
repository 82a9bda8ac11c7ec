/** The fit behind a study or a plan, in words. Their forms, views and commands all say it this way. */
import { listed } from '../../../numbers'
import type { SourceFinding } from '../../../results/verdict'
import { isTauAtBound } from '../../../settings/model'
import { formatCorrectedTau, formatFittedTau } from './verdict'
import type { Callout } from '../../../views/tree'

type Known = Required<SourceFinding>

const FORMATS = { corrected: formatCorrectedTau, fitted: (tau: number) => formatFittedTau({ tau }) }

export function showTau(tau: number, kind: keyof typeof FORMATS): string {
  return `${FORMATS[kind](tau)}${isTauAtBound(tau) ? ' (the bound)' : ''}`
}

const rounded = (tau: number, kind: keyof typeof FORMATS): number =>
  parseFloat(showTau(tau, kind).replaceAll(',', ''))

export function isKnown(source: SourceFinding | undefined): source is Known {
  return source?.verdict !== undefined && source.fittedTau !== undefined
}

export function correctedTau({ verdict }: Known): number | null {
  return verdict.provisional ? null : verdict.tau
}

/** The τ that a study of this fit starts from: its headline as shown, or without one the τ that it ended at. */
export function tauToStudy(source: Known): number {
  const corrected = correctedTau(source)
  if (corrected !== null) return rounded(corrected, 'corrected')
  return source.verdict.finding === 'not-tested' ? source.fittedTau : rounded(source.fittedTau, 'fitted')
}

export function describeSourceTau(source: Known): string {
  const { verdict, fittedTau } = source
  const corrected = correctedTau(source)
  const fitted = showTau(fittedTau, 'fitted')
  if (fittedTau === 0) return 'The fit has no yearly deviations, so its τ is 0.'
  if (verdict.finding === 'not-tested') return `The fit held τ fixed at ${tauToStudy(source)}.`
  if (corrected !== null)
    return `The fit’s τ is ${showTau(corrected, 'corrected')}, corrected for bias, and its fitted τ is ${fitted}.`
  return verdict.finding === 'void'
    ? `The fit has only a fitted τ, of ${fitted}.`
    : `The fitted τ is ${fitted}. This fit has not been calibrated, which would correct its bias.`
}

/** The fit's τ, and which of them are among a study's true ones. */
export function describeTrueTau(source: Known, trueTaus: number[]): string {
  const corrected = correctedTau(source)
  const kindOf = (tau: number): string => {
    const is = (own: number, kind: keyof typeof FORMATS): boolean => tau === own || tau === rounded(own, kind)
    if (corrected !== null && is(corrected, 'corrected')) return 'the corrected τ'
    if (!is(source.fittedTau, 'fitted')) return 'other values'
    return source.verdict.finding === 'not-tested' ? 'that τ' : 'the fitted τ'
  }
  const kinds = [...new Set(trueTaus.map(kindOf))].sort().reverse()
  const used = kinds.join() === 'other values' && trueTaus.length === 1 ? 'another value' : listed(kinds)
  return `${describeSourceTau(source)}${used && ` This study simulates from ${used}.`}`
}

/** The caveat of a run made from a void fit, which goes on every table and figure. */
export function sourceCaveat(source: SourceFinding | undefined, noun: string): string | undefined {
  if (!source || (source.identified && source.verdict?.finding !== 'void')) return undefined
  const fault = source.identified ? 'gives no finding' : 'is not identified'
  return `The fit behind this ${noun} ${fault}: do not rely on these numbers.`
}

export function sourceWarnings(source: SourceFinding | undefined, noun: string): Callout[] {
  const caveat = sourceCaveat(source, noun)
  if (caveat === undefined) return []
  const text = `${caveat} That fit says why, and what to try. Make the ${noun} from a fit that gives a finding.`
  return [{ kind: 'callout', tone: 'danger', text }]
}
