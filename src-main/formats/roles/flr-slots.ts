/** What the slots of FLR's classes hold. Their names are fixed, so they are matched whole. */
import { RANK, setAside, type BiologyProposal, type RoleProposal } from '../source'
import { BIOLOGY_NOUNS, type BiologyRole } from '@shared/stock/biology'

const BIOLOGY_SLOTS = new Map<string, BiologyRole>([
  ['stock.wt', 'stock-weights'],
  ['catch.wt', 'catch-weights'],
  ['mat', 'maturity'],
  ['harvest.spwn', 'f-before-spawning'],
  ['m.spwn', 'm-before-spawning'],
])

const DATA_SLOTS = new Map<string, Omit<RoleProposal, 'reason'> & { holds: string }>([
  ['catch.n', { role: 'catch', holds: 'the catch in numbers', rank: RANK.plain }],
  ['landings.n', { role: 'catch', holds: 'the landings in numbers', rank: RANK.landings }],
  ['m', { role: 'mortality', holds: 'natural mortality', rank: RANK.plain }],
  ['index', { role: 'survey', holds: 'a survey', rank: RANK.plain }],
])

/** The slots that only an FLIndex has. It also has `catch.n` and `catch.wt`, which are then the survey's own. */
const INDEX_SLOTS = ['index', 'index.var', 'index.q', 'sel.pattern', 'effort']

const UNUSED_SLOTS = [
  'catch',
  'discards',
  'discards.n',
  'discards.wt',
  'landings',
  'landings.wt',
  'stock',
  'stock.n',
  'harvest',
]

export type FlrClass = 'FLStock' | 'FLIndex'

/** The two proposals of a `Source`. */
export interface SlotRole {
  proposal: RoleProposal
  biology: BiologyProposal | null
}

export function isFlrSlot(name: string): boolean {
  return BIOLOGY_SLOTS.has(name) || DATA_SLOTS.has(name) || [...INDEX_SLOTS, ...UNUSED_SLOTS].includes(name)
}

/** The class of an object that has these slots. */
export function flrClassOf(slots: string[]): FlrClass {
  const hasStockSlot = slots.some((slot) => slot === 'm' || UNUSED_SLOTS.includes(slot))
  return slots.some((slot) => INDEX_SLOTS.includes(slot)) && !hasStockSlot ? 'FLIndex' : 'FLStock'
}

export function roleOfSlot(slot: string, owner: FlrClass): SlotRole {
  const says = (holds: string): string => `It is the slot ${slot} of an ${owner}, which holds ${holds}.`
  const data = owner === 'FLStock' || slot === 'index' ? DATA_SLOTS.get(slot) : undefined
  if (data) {
    const { role, rank, holds } = data
    return { proposal: { role, rank, reason: says(holds), isStated: true }, biology: null }
  }
  const role = owner === 'FLStock' ? BIOLOGY_SLOTS.get(slot) : undefined
  if (!role) return { proposal: setAside(says('nothing that Taufit uses')), biology: null }
  const reason = says(BIOLOGY_NOUNS[role])
  return { proposal: setAside(reason), biology: { role, reason } }
}
