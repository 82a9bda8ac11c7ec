import { byName, openName, z } from '../schema'
import { BIOLOGY_ROLES } from './biology'
import { partsOfAnswer, type Answer, type Notice, type Problem, type Question } from './messages'
import { BIOLOGY_TABLES, sourceSchema, type Place, type Stock, type Survey } from './stock'

/** A file by name and content. The name may hold folders, split by "/". */
export interface SourceFile {
  name: string
  bytes: Uint8Array
  /** Its size, if it lay in a folder and was passed over unread. `bytes` is then empty. */
  unreadSize?: number
}

export const ROLES = [
  'catch',
  'survey',
  'mortality',
  'covariates',
  'timing',
  ...BIOLOGY_ROLES,
  'biology',
  'configuration',
  'stock',
  'ignore',
] as const
/**
 * What a part is used for. A `stock` part holds or lists several tables: ASAP3, or a Lowestoft index. A `biology`
 * part has a column for each of several tables of biology, or is an ASAP3 file that gives only those.
 */
export type Role = (typeof ROLES)[number]

export const LAYOUTS = ['long', 'years-down', 'years-across', 'one-row'] as const
export type Layout = (typeof LAYOUTS)[number]

/** The user's word on one part. Whatever is left out is worked out from the content. */
const partChoicesSchema = z.strictObject({
  role: z.enum(ROLES).optional(),
  layout: z.enum(LAYOUTS).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  /** The heading of the column that holds the values of a long table. */
  valueColumn: z.string().optional(),
  /** The name of a one-survey table; by default its file's. */
  surveyName: z.string().min(1).optional(),
  /** Sums a catch whose rows are split by fleet, area or season. */
  fleets: z.literal('sum').optional(),
})
export type PartChoices = z.infer<typeof partChoicesSchema>

/** A survey's `leftOut` when `leaveOut` names it. */
export const LEFT_OUT_BY_CHOICE = 'left out by choice'
/** How `leftOut` starts for a survey that repeats another, whose name follows. */
export const LEFT_OUT_AS_COPY = 'a copy of '

/** Whether the user may say if it is fitted. The rest are ruled out by their own files. */
export function isOptional({ leftOut = LEFT_OUT_BY_CHOICE }: Survey): boolean {
  return leftOut === LEFT_OUT_BY_CHOICE || leftOut.startsWith(LEFT_OUT_AS_COPY)
}

const cellEdit = { year: z.int(), age: z.int(), value: z.number().nullable() }

/** Everything that turns a set of files into a stock, so that the same stock can be read again. */
export const loadChoicesSchema = z.strictObject({
  name: z.string().optional(),
  /** By part id: a file's name, or `FILE#SHEET` or `FILE#SHEET!A1:G30` in a workbook. Naming a range adds it. */
  parts: byName(partChoicesSchema).optional(),
  /** Sets aside every part that is given no role in `parts`, as when a command names each file's role. */
  onlyChosen: z.boolean().optional(),
  /** Text that replaces a field of a file before it is read. */
  corrections: z
    .array(
      z.strictObject({
        file: z.string(),
        sheet: z.string().optional(),
        line: z.int().min(1),
        column: z.int().min(1),
        text: z.string(),
      }),
    )
    .optional(),
  /** Values that replace those read. */
  edits: z
    .array(
      z.union([
        z.strictObject({ table: z.enum(['catch', 'mortality', ...BIOLOGY_TABLES]), ...cellEdit }),
        z.strictObject({ table: z.literal('survey'), survey: z.string(), ...cellEdit }),
      ]),
    )
    .optional(),
  /** One natural mortality for all years and ages, in place of any table. */
  mortality: z.number().optional(),
  /** By survey name, as a fraction of the year. */
  timing: byName(z.number()).optional(),
  plusGroup: z.enum(['oldest', 'none']).optional(),
  /** Draws no conclusion from the values alone: that they are shares, lengths or a plus group. */
  asWritten: z.boolean().optional(),
  /** Surveys, by name, that are read and kept but not fitted. A name that no survey has is ignored. */
  leaveOut: z.array(z.string()).optional(),
  /** Surveys, by name, to fit whole although they repeat another, or an export marks them as left out. */
  keep: z.array(z.string()).optional(),
})
export type LoadChoices = z.infer<typeof loadChoicesSchema>

/** A file, or a block of a workbook, and how it was read. */
export const partSchema = sourceSchema.extend({
  id: z.string(),
  /** As in A1:G30. */
  range: z.string().optional(),
  /** In an R file, its name there. */
  object: z.string().optional(),
  format: openName<
    | 'delimited'
    | 'workbook'
    | 'lowestoft'
    | 'lowestoft-tuning'
    | 'lowestoft-index'
    | 'asap'
    | 'sam-configuration'
    | 'r-stock'
    | 'r-surveys'
    | 'r-table'
    | 'r-file'
    | 'unknown'
  >(),
  role: z.enum(ROLES),
  /** Why it has that role, or why it was set aside. */
  reason: z.string(),
  layout: z.enum(LAYOUTS).optional(),
  /** For example "1988-2017, ages 2-12". */
  summary: z.string().optional(),
  /** Set if it holds data that could have been used, and something else is in its place. */
  isRival: z.boolean().optional(),
})
export type Part = z.infer<typeof partSchema>

/** Whether it is that file, a table in it, or a file in it if that is an archive. */
export function isPartOf(id: string, file: string): boolean {
  return id === file || id.startsWith(`${file}#`) || id.startsWith(`${file}/`)
}

/** The file of this name, or else the archive that holds it. */
export function holderOf<File extends { name: string }>(name: string, files: File[]): File | undefined {
  return files.find((file) => file.name === name) ?? files.find((file) => name.startsWith(`${file.name}/`))
}

/** A file or sheet split into fields as the reader split it: `rows[line - 1][column - 1]`. */
export interface RawSheet {
  file: string
  sheet?: string
  rObject?: Place['rObject']
  rows: string[][]
}

export interface LoadOutcome {
  parts: Part[]
  /** Null exactly when there are problems. */
  stock: Stock | null
  problems: Problem[]
  notices: Notice[]
}

/** The choices with an answer to one of the readers' questions. */
export function withAnswer(choices: LoadChoices, question: Question, answer: Answer): LoadChoices {
  const parts = new Map(Object.entries(choices.parts ?? {}))
  for (const id of partsOfAnswer(question, answer))
    parts.set(id, { ...parts.get(id), [question.key]: answer.value })
  return { ...choices, parts: Object.fromEntries(parts), ...(answer.stock && { name: answer.stock.name }) }
}
