import { isBiologyRole } from '@shared/stock/biology'
import { sharedFolder } from '@shared/stock/folder-files'
import type { LoadChoices, PartChoices, Role } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import { ReadLog } from '../read-log'
import {
  setAside,
  type BiologyProposal,
  type PartContents,
  type ReadPart,
  type RoleProposal,
  type Source,
} from '../source'

/**
 * How far a part lies from the catch. One that is `apart` is used only for what the stock lacks. `fleet` is for what
 * may be another fleet's, in another folder.
 */
export const DISTANCE = { home: 0, fleet: 0.25, added: 0.5, beside: 1, apart: 2 } as const

/** A part with the role that it has so far. */
export interface RoleAssignment {
  source: Source
  choices: PartChoices
  /** Null until something says what it holds. */
  proposal: RoleProposal | null
  /** Whether the user chose the role. */
  isChosen: boolean
  /** Whether a Lowestoft index lists it. */
  isListed?: boolean
  /** The table of biology that is customary at its place in that index. */
  listedAs?: BiologyProposal
  distance?: number
  /** Whether the stored version that is being read again used it. */
  isKept?: boolean
  /** Whether it lost its place, and so may be given no other role. */
  isExcluded?: boolean
  isRival?: boolean
  fleet?: ReadPart['fleet']
}

export const idOf = ({ source }: RoleAssignment): string => source.part.id
export const isIndex = ({ source, proposal }: RoleAssignment): boolean =>
  proposal?.role === 'stock' && !!source.listed
export const isWholeStock = ({ source, proposal }: RoleAssignment): boolean =>
  proposal?.role === 'stock' && !source.listed
export const isTuning = ({ source }: RoleAssignment): boolean => source.part.format === 'lowestoft-tuning'

/** Takes a part out of the running. One that was set aside already keeps its own reason. */
export function exclude(part: RoleAssignment, reason: string): void {
  const { proposal, source } = part
  const isUsable = proposal?.role !== 'ignore' || !!source.biology
  if (part.isExcluded) return
  part.isExcluded = true
  if (!isUsable || (part.isChosen && proposal?.role === 'ignore')) return
  part.isRival = proposal !== null
  part.proposal = setAside(reason)
}

/** Keeps the parts with the highest first score, of those the ones with the highest second, and so on. */
export function keepHighest(
  parts: RoleAssignment[],
  scores: ((part: RoleAssignment) => number)[],
): RoleAssignment[] {
  return scores.reduce((left, scoreOf) => {
    if (left.length < 2) return left
    const own = left.map(scoreOf)
    const top = Math.max(...own)
    return left.filter((_, at) => own[at] === top)
  }, parts)
}

interface Reading {
  contents: PartContents
  problems: Problem[]
}
const readings = new WeakMap<RoleAssignment, Map<Role, Reading>>()

/** Reads a part without reporting its faults, by default in the role that it has or had. */
export function peek(part: RoleAssignment, given?: Role): Reading {
  const { source, choices, proposal } = part
  const role = given ?? (proposal?.role === 'ignore' ? source.proposal : proposal)?.role ?? 'survey'
  const known = readings.get(part) ?? new Map<Role, Reading>()
  readings.set(part, known)
  const earlier = known.get(role)
  if (earlier) return earlier
  const log = new ReadLog()
  const contents = source.read({ id: source.part.id, role, choices, log, isTimedByUser: () => true })
  const reading = { contents, problems: log.problems }
  known.set(role, reading)
  return reading
}

/** Whether it is a whole stock's file with surveys in it. One of FLR's has none. */
export function holdsSurveys(part: RoleAssignment): boolean {
  return isWholeStock(part) && (part.source.part.format === 'asap' || !!peek(part).contents.surveys?.length)
}

export function choicesFor({ parts }: LoadChoices, id: string): PartChoices {
  return parts && Object.hasOwn(parts, id) ? parts[id] : {}
}

export function inRole(assignments: RoleAssignment[], role: Role): RoleAssignment[] {
  return assignments.filter(({ proposal }) => proposal?.role === role)
}

export function flagFor(role: Role): string {
  if (role === 'configuration') return '--role FILE=configuration'
  return isBiologyRole(role) || ['catch', 'survey', 'mortality', 'covariates'].includes(role)
    ? `--${role} FILE`
    : '--catch FILE --survey FILE'
}

/** Their ids without the folders that they share, for a question that has named its place. */
export function shortIds(parts: RoleAssignment[]): string[] {
  const { length } = sharedFolder(parts.map(({ source }) => source.part.file))
  return parts.map((part) => idOf(part).slice(length))
}
