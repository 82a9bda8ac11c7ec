import { z } from '../schema'
import { BIOLOGY_TABLES, placeSchema, type Place } from './stock'

const cell = z.object({ year: z.int(), age: z.int(), place: placeSchema })

/** Something that was dropped, changed or looks suspect. It never stops the work. */
export const noticeSchema = z.object({
  code: z.string(),
  message: z.string(),
  /** A warning may mean that the data are wrong; the rest is routine. */
  severity: z.enum(['info', 'warning']),
  /** The cells it is about, each with its place in its file. */
  cells: z
    .array(
      z.union([
        cell.extend({ table: z.enum(['catch', 'mortality', ...BIOLOGY_TABLES]) }),
        cell.extend({ table: z.literal('survey'), survey: z.string() }),
      ]),
    )
    .optional(),
  place: placeSchema.optional(),
  /** The flag that answers it, as in "--survey FILE". Screens show the message too, so it names no flag. */
  flag: z.string().optional(),
})
export type Notice = z.infer<typeof noticeSchema>

export interface Answer {
  label: string
  value: string
  /** The part or parts that it is for, in place of its question's. */
  part?: string
  parts?: string[]
  /** What sets it apart from the other answers. */
  detail?: string
  /** Set if it picks one of several stocks. Its `folder` gives that stock when it is opened alone. */
  stock?: { name: string; folder?: string }
  /** What to type for it. Only the command line sets this. */
  flag?: string
}

/** A choice that the files leave open. Each answer is a value for one key of a part's choices. */
export interface Question {
  part: string
  key: string
  answers: Answer[]
  /** The same as its problem's. */
  flag: string
}

export function partsOfAnswer(question: Question, { part, parts }: Answer): string[] {
  return parts ?? [part ?? question.part]
}

/** Something that stops the work, with where it is and what to do. */
export interface Problem extends Pick<Notice, 'flag'> {
  code: string
  /** What is wrong, without the place. */
  cause: string
  remedy?: string
  place?: Place
  question?: Question
  /** Set on each of many faults of one kind in a file, which are shown as one. `count` includes those not listed. */
  alike?: { code: string; count: number }
}

/** Spreadsheet letters for a column counted from 1. */
export function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + ((column - 1) % 26))
  return column > 26 ? columnLetters(Math.floor((column - 1) / 26)) + last : last
}

export function columnNumber(letters: string): number {
  return Array.from(letters.toUpperCase()).reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)
}

/** In an R object's sheet, line 1 holds the labels. */
export function describeInObject({ rObject = {}, line = 1, column }: Place): string[] {
  const { firstYear, firstAge } = rObject
  if (firstYear === undefined)
    return [...(line > 1 ? [`row ${line - 1}`] : []), ...(column === undefined ? [] : [`column ${column}`])]
  const hasAge = firstAge !== undefined && column !== undefined && column > 1
  return [
    ...(line > 1 ? [`year ${firstYear + line - 2}`] : []),
    ...(hasAge ? [`age ${firstAge + column - 2}`] : []),
  ]
}

function placeInFile(place: Place): string[] {
  const { sheet, line, column } = place
  if (place.rObject) return [sheet ?? '', ...describeInObject(place)]
  const parts: string[] = []
  if (sheet !== undefined) parts.push(`sheet "${sheet}"`)
  if (sheet !== undefined && line !== undefined && column !== undefined) {
    parts.push(`cell ${columnLetters(column)}${line}`)
  } else {
    if (line !== undefined) parts.push(`${sheet === undefined ? 'line' : 'row'} ${line}`)
    if (column !== undefined) parts.push(`column ${column}`)
  }
  return parts
}

export function describePlace(place: Place): string {
  return [place.file, ...placeInFile(place)].join(', ')
}

/** As in "line 3, column 2". */
export function describePlaceInFile(place: Place): string {
  return placeInFile(place).join(', ')
}

const PLACES_NAMED = 3

export interface ProblemGroup {
  /** The first of them, with their count and their next places added to its cause. */
  summary: Problem
  /** The rest, as far as they are listed. */
  others: Problem[]
}

/** Many faults of one kind are shown as one. Each stays in the list of problems, so that its cell can be marked. */
export function groupProblems(problems: Problem[]): ProblemGroup[] {
  const groups = Map.groupBy(problems, (problem) =>
    problem.alike ? `${problem.alike.code} ${problem.place?.file ?? ''}` : problem,
  )
  return [...groups.values()].map(([first, ...rest]) => {
    const others = rest.filter(({ code }) => code === first.code)
    if (!first.alike || others.length === 0) return { summary: first, others }
    const next = others
      .slice(0, PLACES_NAMED)
      .flatMap(({ place }) => (place ? describePlaceInFile(place) : []))
    const cause = `${first.cause} The file has ${first.alike.count} faults of this kind; the next are at ${next.join('; ')}.`
    return { summary: { ...first, cause }, others }
  })
}

/** One problem for each message that is to be shown. */
export function summariseProblems(problems: Problem[]): Problem[] {
  return groupProblems(problems).map(({ summary }) => summary)
}

export function describeProblem({ place, cause, remedy }: Problem): string {
  return `${place ? `${describePlace(place)}: ` : ''}${cause}${remedy ? ` ${remedy}` : ''}`
}

/** A notice as screens show it. Those in older stores have their flag at the end of their text. */
export function noticeText({ message }: Notice): string {
  return message.replace(/ \(--[a-z-]+ [A-Z]+\)\.$/, '.')
}

/** Without their lists of cells, which can be longer than the result. */
export function briefNotices(notices: Notice[]): object[] {
  return notices.map(({ code, message, severity, place, flag }) => ({ code, message, severity, place, flag }))
}

/** Bad input or usage: the user can put it right, so hosts show the problems and no stack trace. */
export class InputError extends Error {
  readonly problems: Problem[]

  constructor(problems: Problem | Problem[]) {
    const list = Array.isArray(problems) ? problems : [problems]
    super(summariseProblems(list).map(describeProblem).join('\n'))
    this.name = 'InputError'
    this.problems = list
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
