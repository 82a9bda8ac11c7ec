import { extent } from '@shared/numbers'
import { z } from '@shared/schema'
import { LIMITS } from '@shared/stock/limits'
import { LAYOUTS, ROLES, type Part } from '@shared/stock/loading'
import type { Notice } from '@shared/stock/messages'
import type { Cell, Stock } from '@shared/stock/stock'

/** A name from a set that later versions may add to, and that nothing here acts on. */
export const openName = <Name extends string>(): z.ZodType<Name> =>
  z.custom<Name>((name) => typeof name === 'string')

const source = z.object({ file: z.string(), sheet: z.string().optional() })
const position = { line: z.int().optional(), column: z.int().optional() }
const place = source.extend(position)
const yearValue = z.object({ year: z.int(), value: z.number().nullable(), ...position })
const timing = z.number().min(0).max(1)

function span(cells: Cell[], key: 'year' | 'age'): number {
  const [first, last] = extent(cells.map((cell) => cell[key]))
  return last - first
}

const table = z
  .object({
    source,
    axis: z.enum(['age', 'cohort']),
    cells: z.array(yearValue.extend({ age: z.int(), timing: timing.optional() })),
    plusAge: z.int().nullable(),
  })
  .refine(
    ({ axis, cells }) =>
      span(cells, 'year') <= LIMITS.years && (axis !== 'age' || span(cells, 'age') <= LIMITS.ages),
    `a table may span at most ${LIMITS.years} years and ${LIMITS.ages} ages`,
  )

export const stockSchema: z.ZodType<Stock> = z.object({
  name: z.string(),
  simulated: z.boolean(),
  catch: table,
  surveys: z
    .array(table.safeExtend({ name: z.string(), timing: timing.nullable(), biomass: z.boolean() }))
    .max(LIMITS.surveys),
  mortality: z.union([table, z.number(), z.null()]),
  covariates: z
    .object({
      source,
      series: z.array(z.object({ name: z.string(), values: z.array(yearValue) })).max(LIMITS.covariates),
    })
    .nullable(),
  plusGroup: z.enum(['oldest', 'none']),
})

export const partSchema: z.ZodType<Part> = source.extend({
  id: z.string(),
  range: z.string().optional(),
  format: openName<Part['format']>(),
  role: z.enum(ROLES),
  reason: z.string(),
  layout: z.enum(LAYOUTS).optional(),
  summary: z.string().optional(),
})

const noticeCell = z.object({ year: z.int(), age: z.int(), place })

export const noticeSchema: z.ZodType<Notice> = z.object({
  code: z.string(),
  message: z.string(),
  severity: z.enum(['info', 'warning']),
  cells: z
    .array(
      z.union([
        noticeCell.extend({ table: z.literal('catch') }),
        noticeCell.extend({ table: z.literal('mortality') }),
        noticeCell.extend({ table: z.literal('survey'), survey: z.string() }),
      ]),
    )
    .optional(),
  place: place.optional(),
  flag: z.string().optional(),
})
