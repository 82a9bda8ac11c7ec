import { stemOf } from '../file-names'
import { RANK, setAside, type RoleProposal } from '../source'
import { proposeFrom, proposeFromFileName, proposeFromTitle, type RoleHint } from './hints'

const unused = (holds: string): RoleHint => ({ role: 'ignore', holds, rank: RANK.plain })

/** What a Lowestoft table holds, by the type code in its header. */
const TYPE_CODES = new Map<number, RoleHint>([
  [1, unused('landed weight')],
  [2, { role: 'catch', holds: 'the catch or landings in numbers', rank: RANK.plain }],
  [3, unused('weights')],
  [4, unused('weights')],
  [5, { role: 'mortality', holds: 'natural mortality', rank: RANK.plain }],
  [6, unused('maturity')],
  [7, unused('the share of fishing before spawning')],
  [8, unused('the share of natural mortality before spawning')],
  [9, unused('fishing mortality')],
  [10, unused('fishing mortality')],
  [12, unused('fishing mortality')],
  [13, unused('fishing mortality')],
  [21, unused('discards')],
  [22, unused('discards')],
  [23, unused('weights')],
  [24, unused('catch weight')],
  [25, { role: 'catch', holds: 'the total catch in numbers', rank: RANK.total }],
  [26, unused('weights')],
])

interface MatrixEvidence {
  file: string
  title: string
  typeCode: number | null
  isByAge: boolean
}

/**
 * Proposes a Lowestoft table's role from its file's name, its title and its type code. None can be trusted alone:
 * codes, above all 2, are often copied from another file, and titles often name only the stock.
 */
export function proposeForMatrix({ file, title, typeCode, isByAge }: MatrixEvidence): RoleProposal | null {
  const byCode = proposeFrom(TYPE_CODES.get(typeCode ?? 0), `Its type code, ${typeCode ?? ''},`)
  const byTitle = proposeFromTitle(title)
  const byEnding = proposeFromFileName(/(nm|cw|sw|lw|dw|mo|pf|pm|lf|dn|ln)$/i.exec(stemOf(file))?.[0] ?? '')
  const isStockTitle = ['catch', 'survey'].includes(byTitle?.role ?? '') && !/numbers?\b/i.test(title)
  const isCodeDoubtful = typeCode === 2 || !byCode
  const byContent = isCodeDoubtful
    ? ((isStockTitle ? byEnding : undefined) ?? byTitle ?? byEnding ?? byCode)
    : (typeCode ?? 0) > 20 || isStockTitle
      ? byCode
      : (byTitle ?? byCode)
  const proposal = proposeFromFileName(file) ?? byContent
  if (!isByAge && proposal?.role !== 'mortality') return setAside('It holds one total a year, with no ages.')
  if (proposal?.role === 'catch' && typeCode === 25) return byCode ?? null
  return proposal && !['timing', 'covariates'].includes(proposal.role) ? proposal : null
}
