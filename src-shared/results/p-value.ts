/** The one way that a p-value is written. */
import { NO_VALUE, significant } from '../numbers'

const MIN_TEXTBOOK = 0.001

/** One from `replicates` simulations cannot be below 1 / (replicates + 1), so there it is only an upper limit. */
function relation(pValue: number, replicates?: number): [sign: string, value: string] {
  if (!Number.isFinite(pValue)) return ['=', NO_VALUE]
  if (pValue === 1) return ['=', '1']
  if (replicates !== undefined) return [pValue < 1.5 / (replicates + 1) ? '≤' : '=', significant(pValue, 2)]
  return pValue < MIN_TEXTBOOK ? ['<', String(MIN_TEXTBOOK)] : ['=', significant(pValue, 2)]
}

/** As in "p = 0.035" or "p ≤ 0.0025". */
export function formatPValue(pValue: number, replicates?: number): string {
  return `p ${relation(pValue, replicates).join(' ')}`
}

/** For a table: "0.035" or "≤ 0.0025". */
export function pValueCell(pValue: number, replicates?: number): string {
  const [sign, value] = relation(pValue, replicates)
  return sign === '=' ? value : `${sign} ${value}`
}
