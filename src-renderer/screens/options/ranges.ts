import { describeRuns } from '@shared/settings/option-text'

/** Reads "1990-1993, 1997" as those of the `known` numbers that it covers. Blank is undefined: all of them. */
export function readRanges(text: string, known: number[]): { values?: number[]; error?: string } {
  const pieces = text
    .replace(/(\d)\s*(?:[-–:]|to)\s*(?=-?\d)/g, '$1~')
    .split(/[\s,;]+/)
    .filter(Boolean)
  if (pieces.length === 0) return {}
  const values = new Set<number>()
  for (const piece of pieces) {
    if (!/^-?\d+(~-?\d+)?$/.test(piece)) return { error: 'Enter whole numbers or ranges, split by commas.' }
    const ends = piece.split('~').map(Number)
    const covered = known.filter((value) => value >= Math.min(...ends) && value <= Math.max(...ends))
    if (covered.length === 0)
      return { error: `No index has ${ends.join('–')}. Choose among ${describeRuns(known)}.` }
    for (const value of covered) values.add(value)
  }
  return { values: [...values].sort((a, b) => a - b) }
}
