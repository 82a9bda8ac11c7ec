/** Names for saved files, which say whose numbers they hold. */
import { kindOf, type Run } from './runs'

/**
 * Each part is cut by itself, so that a long name never crowds out the number of the run or the figure. Four
 * parts and an extension stay within the 255 bytes that file systems allow.
 */
const MAX_PART_BYTES = 60

function slug(part: string): string {
  const words = part
    .normalize('NFC')
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{M}\p{N}_]+/gu)
  const text = words?.join('-') ?? ''
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(MAX_PART_BYTES))
  return text.slice(0, read).replace(/-$/, '')
}

/** These parts joined in a way that every system accepts. */
export function fileStem(parts: string[]): string {
  const stem = parts.map(slug).filter(Boolean).join('-') || 'taufit'
  return /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(stem) ? `${stem}_` : stem
}

/** The parts that name one run, or a comparison of several. */
export function runNameParts(runs: Run[]): string[] {
  const stocks = [...new Set(runs.map((run) => kindOf(run).stockName(run)))].join(' ')
  if (runs.length > 1) return [stocks, `runs ${runs.map(({ id }) => id).join(' ')}`]
  const [{ id, name }] = runs
  return [name.startsWith(stocks) ? '' : stocks, name, `run ${id}`]
}

export const draftNameParts = (stock: string): string[] => [stock, 'draft']
