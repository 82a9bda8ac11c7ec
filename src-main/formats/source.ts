import type { Layout, Part, PartChoices, Role } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import type { AgeTable, Covariates, Place, Stock, Survey } from '@shared/stock/stock'
import type { ReadLog } from './read-log'

/** What a reader needs to read one part: its role, the user's choices for it, and the log to report to. */
export interface ReadContext {
  id: string
  role: Role
  choices: PartChoices
  log: ReadLog
  /** Whether the user gives this survey's timing, so that the file's does not matter. */
  isTimedByUser: (survey: string) => boolean
}

/** A mortality table that holds for every catch year, or for every catch age. */
export interface RepeatedMortality {
  over: 'years' | 'ages'
  table: AgeTable
  /** Years that it covers even where the catch does not. */
  years?: number[]
}

export interface SurveyTiming {
  survey: string
  timing: number
  place: Place
}

/** What a part gives to the stock. */
export interface PartContents {
  catch?: AgeTable
  /** The title of the catch's file, which may name the stock. */
  title?: string
  plusGroup?: Stock['plusGroup']
  surveys?: Survey[]
  /** If the user has renamed the part's only survey, its original name. */
  ownName?: string
  mortality?: AgeTable | RepeatedMortality | number
  covariates?: Covariates
  timings?: SurveyTiming[]
}

/** A part that has been read. `isChosen` if the user gave it its role. */
export interface ReadPart {
  part: Part
  contents: PartContents
  isChosen: boolean
}

/**
 * If several parts are proposed as the catch, or as mortality, the one of highest rank is used. `listed` is added
 * to the rank of a file that a Lowestoft index lists.
 */
export const RANK = { guessed: 0, landings: 1, plain: 2, total: 3, listed: 10 } as const

export interface RoleProposal {
  role: Role
  reason: string
  rank: number
  /** Whether a name, title, heading or code says so outright. */
  isStated?: boolean
}

/** A file, or a table within one, recognised but not yet read. */
export interface Source {
  part: Omit<Part, 'role' | 'reason'>
  place: Place
  /** The role that the part itself suggests. Null for a table by year and age that gives no sign of what it holds. */
  proposal: RoleProposal | null
  /** Why it cannot be read in any role. */
  faults?: Problem[]
  /** The file names that a Lowestoft index lists, by slot; null for an empty slot. */
  listed?: ({ name: string; line: number } | null)[]
  /** The table's layout, given the one that the user chose, if any. */
  layout?: (chosen?: Layout) => Layout | undefined
  read: (context: ReadContext) => PartContents
}

export function setAside(reason: string): RoleProposal {
  return { role: 'ignore', reason, rank: RANK.plain }
}

export const ROLE_NOUNS: Record<Role, string> = {
  catch: 'the catch',
  survey: 'a survey',
  mortality: 'natural mortality',
  covariates: 'covariates',
  timing: 'survey timings',
  stock: 'a whole stock',
  ignore: 'nothing',
}

/** Reports that a part cannot play the role it was given. */
export function refuseRole({ role, log }: ReadContext, place: Place, what: string): PartContents {
  log.refuse({
    code: 'wrong-role',
    place,
    cause: `This is ${what}, which cannot be used as ${ROLE_NOUNS[role]}.`,
    remedy: 'Give it another role, or choose another file.',
  })
  return {}
}
