import { extent } from '../numbers'
import { openName, rows, z } from '../schema'
import { PARAMETER_NAMES } from '../settings/parameters'
import { LIMITS } from './limits'

export const sourceSchema = z.object({
  file: z.string(),
  sheet: z.string().optional(),
  /** Set if `sheet` names an object of an R file. In a grid, line 2 is `firstYear` and column 2 is `firstAge`. */
  rObject: z.object({ firstYear: z.int(), firstAge: z.int() }).partial().optional(),
})
const position = { line: z.int().optional(), column: z.int().optional() }

/** Where a value came from. Lines and columns count from 1. */
export const placeSchema = sourceSchema.extend(position)
export type Place = z.infer<typeof placeSchema>

const yearValue = {
  year: z.int(),
  /** Null where the file has no value. Zeros and negative numbers stay as written. */
  value: z.number().nullable(),
  ...position,
}
const timing = z.number().min(0).max(1)

const cellSchema = z.object({
  ...yearValue,
  /** In a cohort table, the year less the cohort's label. */
  age: z.int(),
  /** The number in the file, where `value` is not: ASAP3's ages are scaled, and copied values are blanked. */
  written: z.number().optional(),
  /** Set only in a survey, where this value's timing differs from the survey's. */
  timing: timing.optional(),
  /** Set where this year's older ages are added in, although other years have them apart. */
  plus: z.literal(true).optional(),
})
export type Cell = z.infer<typeof cellSchema>

function span(cells: Cell[], key: 'year' | 'age'): number {
  const [first, last] = extent(cells.map((cell) => cell[key]))
  return last - first
}

const ageTableSchema = z
  .object({
    source: sourceSchema,
    /** Whether the file labelled its values by age or by cohort. */
    axis: z.enum(['age', 'cohort']),
    cells: z.array(cellSchema),
    /** The age that the file itself marks as a plus group, as in "10+". */
    plusAge: z.int().nullable(),
  })
  .refine(
    ({ axis, cells }) =>
      span(cells, 'year') <= LIMITS.years && (axis !== 'age' || span(cells, 'age') <= LIMITS.ages),
    `a table may span at most ${LIMITS.years} years and ${LIMITS.ages} ages`,
  )
export type AgeTable = z.infer<typeof ageTableSchema>

const surveySchema = ageTableSchema.safeExtend({
  name: z.string(),
  /** The fraction of the year at which it is taken; null if unknown. */
  timing: timing.nullable(),
  /** An index of biomass has no ages, and only the state-space model can use it. */
  biomass: z.boolean(),
  /** The values by age of an ASAP3 index that is fitted as biomass. No model uses them, but `cohortHash` does. */
  unusedAges: z.array(cellSchema).optional(),
  /** Why it is out of the model, as in "switched off in its file". */
  leftOut: z.string().optional(),
})
export type Survey = z.infer<typeof surveySchema>

const covariatesSchema = z.object({
  source: sourceSchema,
  series: rows({ name: z.string(), values: rows(yearValue) }).max(LIMITS.covariates),
})
export type Covariates = z.infer<typeof covariatesSchema>

export const BIOLOGY_TABLES = [
  'stockWeight',
  'catchWeight',
  'maturity',
  'fBeforeSpawning',
  'mBeforeSpawning',
] as const
export type BiologyTable = (typeof BIOLOGY_TABLES)[number]

/** The text of a SAM configuration. It is read only for a state-space fit, so its faults stop no other. */
const configurationSchema = z.object({
  file: z.string(),
  /** Its object, in an R file. */
  sheet: z.string().optional(),
  text: z.string(),
})
export type Configuration = z.infer<typeof configurationSchema>

/** Something in SAM's list of data that Taufit cannot fit, by its key there. */
const unsupportedSchema = z.object({ key: z.string(), what: z.string(), place: placeSchema.optional() })
export type Unsupported = z.infer<typeof unsupportedSchema>

const ageRange = z.tuple([z.int(), z.int()])
const yearlyValues = rows({ year: z.int(), value: z.number() })

/** What SAM made of these very data, from a fit that was saved in R. */
const savedFitSchema = z.object({
  file: z.string(),
  logLik: z.number(),
  ssb: yearlyValues,
  meanF: yearlyValues,
  meanFAges: ageRange,
  /** The values that SAM did not estimate. */
  fixed: rows({
    parameter: z.enum(PARAMETER_NAMES),
    name: z.string().optional(),
    at: z.int().optional(),
    value: z.number(),
  }).optional(),
})
export type SavedFit = z.infer<typeof savedFitSchema>

export type DoubtCode = 'catch-as-shares' | 'survey-as-shares' | 'plus-group-changes' | 'length-classes'

/** A stock as read from its files, before the data rules. */
export const stockSchema = z.object({
  name: z.string(),
  simulated: z.boolean(),
  catch: ageTableSchema,
  surveys: z.array(surveySchema).max(LIMITS.surveys),
  /** Known natural mortality: by year and age, one number for all, or none. */
  mortality: z.union([ageTableSchema, z.number(), z.null()]),
  covariates: covariatesSchema.nullable(),
  /** Whether the oldest catch age is a plus group. */
  plusGroup: z.enum(['oldest', 'none']),
  /** Only the state-space model uses these. A stock that has none lacks the key, as it does the next two. */
  biology: z.partialRecord(z.enum(BIOLOGY_TABLES), ageTableSchema).optional(),
  /** Why a table of biology could not be read. It refuses a state-space fit, and no other. */
  unreadable: rows({
    table: z.enum(BIOLOGY_TABLES),
    cause: z.string(),
    remedy: z.string().optional(),
    place: placeSchema.optional(),
  }).optional(),
  /** Those at the top level of its folder. */
  configurations: z.array(configurationSchema).optional(),
  /** The ages of mean F, if the data's own file gives them. A configuration's come first. */
  meanFAges: ageRange.optional(),
  unsupported: z.array(unsupportedSchema).optional(),
  savedFit: savedFitSchema.optional(),
  /** Signs that the data are not what they seem. Every fit warns of them. */
  doubts: rows({ code: openName<DoubtCode>(), message: z.string() }).optional(),
})
export type Stock = z.infer<typeof stockSchema>

export type TableRef = { table: 'catch' | 'mortality' | BiologyTable } | { table: 'survey'; survey: string }

export type CellRef = TableRef & { year: number; age: number }

export function placeOf(table: Pick<AgeTable, 'source'>, cell: Pick<Cell, 'line' | 'column'>): Place {
  return { ...table.source, line: cell.line, column: cell.column }
}
