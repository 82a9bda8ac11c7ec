import type { FixedValue } from '@shared/settings/options'
import { BIOLOGY_NOUNS, isBiologyRole, type BiologyRole } from '@shared/stock/biology'
import type { Layout, Part, PartChoices, Role } from '@shared/stock/loading'
import type { Notice, Problem } from '@shared/stock/messages'
import type { AgeTable, Configuration, Covariates, Place, SavedFit, Stock, Survey } from '@shared/stock/stock'
import type { ReadLog } from './read-log'
import type { Field } from './sheet'

/** What a reader needs to read one part: its role, the user's choices for it, and the log to report to. */
export interface ReadContext {
  id: string
  role: Role
  choices: PartChoices
  log: ReadLog
  /** The heading of the column to read, where a long table holds several tables. */
  valueColumn?: Field
  /** Whether the user gives this survey's timing, so that the file's does not matter. */
  isTimedByUser: (survey: string) => boolean
}

/** A table that holds for every catch year, or for every catch age. */
export interface RepeatedTable {
  over: 'years' | 'ages'
  table: AgeTable
  /** Years that it covers even where the catch does not. */
  years?: number[]
}

/** What is known by year and age, by one of them, or as one number. */
export type KnownValues = AgeTable | RepeatedTable | number

/** One table of biology, with whatever its reader had to say. */
export interface BiologyReading {
  role: BiologyRole
  /** Its heading, if it shares its part with other tables. */
  column?: string
  /** Whether that heading leaves its role in doubt. */
  isGuess?: boolean
  values?: KnownValues
  byFleet?: PartContents['byFleet']
  problems: Problem[]
  notices: Notice[]
}

export interface SurveyTiming {
  survey: string
  timing: number
  place: Place
}

/** A value that a saved fit held fixed. Its fleet goes by position, since a survey may be renamed. The catch is 0. */
export interface HeldValue extends Omit<FixedValue, 'name'> {
  fleet?: number
}

/** What a part gives to the stock. */
export interface PartContents {
  catch?: AgeTable
  /** The table's title, which may name the stock or a survey's plus group. */
  title?: string
  /** The stock's own name, if its file gives one. */
  name?: string
  plusGroup?: Stock['plusGroup']
  meanFAges?: Stock['meanFAges']
  unsupported?: Stock['unsupported']
  /** With the `fingerprintOf` the data that it is of. */
  savedFit?: { fit: SavedFit; fingerprint: string; held: HeldValue[] }
  surveys?: Survey[]
  /** If the user has renamed the part's only survey, its original name. */
  ownName?: string
  mortality?: KnownValues
  /** The values of a part that is read in one of the roles of biology. */
  byAge?: KnownValues
  /** The tables of a part whose rows are split by fleet or area. */
  byFleet?: Map<string, AgeTable>
  biology?: BiologyReading[]
  configuration?: Configuration
  covariates?: Covariates
  timings?: SurveyTiming[]
}

/** A part that has been read. `isChosen` if the user gave it its role. */
export interface ReadPart {
  part: Part
  contents: PartContents
  isChosen: boolean
  rank: number
  /** If it holds one fleet's weights: that fleet's catch, and how many fleets there are. */
  fleet?: { catches: AgeTable; count: number }
}

/**
 * If several parts are proposed as the catch, or as mortality, the one of highest rank is used. `listed` is added
 * to the rank of a file that a Lowestoft index lists. A table of biology ranks lower if it lies `among` others in
 * one part, and lower still in a folder `apart` from the data.
 */
export const RANK = {
  guessed: 0,
  apart: 0.25,
  among: 0.5,
  landings: 1,
  plain: 2,
  total: 3,
  listed: 10,
} as const

export interface RoleProposal {
  role: Role
  reason: string
  rank: number
  /** Whether a name, title, heading or code says so outright. */
  isStated?: boolean
  /** Whether only a column such as "name" or "fleet" makes it a survey. Results have those too. */
  isWeak?: boolean
}

/** What a part holds for the state-space model, if the catch, surveys and mortality have no use for it. */
export interface BiologyProposal {
  role: BiologyRole | 'biology' | 'configuration'
  reason: string
  isGuess?: boolean
  /** What speaks against it. */
  doubt?: string
}

/** A file, or a table within one, recognised but not yet read. */
export interface Source {
  part: Omit<Part, 'role' | 'reason'>
  place: Place
  /** The role that the part itself suggests. Null for a table by year and age that gives no sign of what it holds. */
  proposal: RoleProposal | null
  /** Null if it is known to hold nothing for the state-space model. */
  biology?: BiologyProposal | null
  /** Reads each of the tables of biology that it holds among others. */
  readBiology?: (context: ReadContext) => BiologyReading[]
  /** Why it cannot be read in any role. */
  faults?: Problem[]
  /** The role that its name gives it, if it is an object of an R file that is set aside for its faults. */
  namedAs?: Role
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
  ...BIOLOGY_NOUNS,
  biology: 'weights and maturity',
  configuration: 'a SAM configuration',
  stock: 'a whole stock',
  ignore: 'nothing',
}

export function isStateSpaceRole(role: Role): boolean {
  return isBiologyRole(role) || role === 'biology' || role === 'configuration'
}

/** Whether a table in this role may be given by age alone, for all years. */
export function isKnownByAge(role: Role): boolean {
  return role === 'mortality' || isBiologyRole(role)
}

export function knownAs(role: Role, values: KnownValues): PartContents {
  return role === 'mortality' ? { mortality: values } : { byAge: values }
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
