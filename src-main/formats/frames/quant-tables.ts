/** Turns an FLQuant, with its units, seasons, areas and iterations, into one table by year and age. */
import { listed } from '@shared/numbers'
import { sum } from '@shared/statistics'
import type { AgeTable, Cell, Survey } from '@shared/stock/stock'
import { counted, quoted } from '../read-log'
import { fieldAt, placeIn, sourceOf, textAt } from '../sheet'
import type { ReadContext } from '../source'
import { toAgeTable, toCell } from '../tables/age-table'
import type { Entries } from '../tables/entries'
import { entriesOn } from '../tables/long'
import { numberFields, readSurveys, timingFieldsOf } from '../tables/surveys'
import { numberReader } from '../text/number-reader'
import type { Dimension, Frame, Quant } from './frame'

interface Slice {
  /** Its level in each dimension that has several. */
  levels: [Dimension, string][]
  lines: number[]
}

const nameOf = ({ name, owner }: Quant): string =>
  owner || name ? quoted(`${owner} ${name}`.trim()) : 'the table'

function slicesOf({ sheet, dimensions }: Frame, { lines }: Quant): Slice[] {
  const varying = dimensions.filter(([, column]) =>
    lines.some((line) => textAt(sheet, line, column) !== textAt(sheet, lines[0], column)),
  )
  if (varying.length === 0) return [{ levels: [], lines }]
  const levelsOn = (line: number): Slice['levels'] =>
    varying.map(([dimension, column]) => [dimension, textAt(sheet, line, column)])
  return [...Map.groupBy(lines, (line) => levelsOn(line).join()).values()].map((own) => ({
    levels: levelsOn(own[0]),
    lines: own,
  }))
}

const levelOf = ({ levels }: Slice, dimension: Dimension): string =>
  levels.find(([own]) => own === dimension)?.[1] ?? ''

/** Keeps one of the slices that differ only in these dimensions. Null if their values differ too. */
function withoutRepeats({ sheet, data, columns }: Frame, slices: Slice[], over: Dimension[]): Slice[] | null {
  const rest = ({ levels }: Slice): Slice['levels'] =>
    levels.filter(([dimension]) => !over.includes(dimension))
  const valuesOf = ({ lines }: Slice): string =>
    lines
      .map((line) =>
        [columns.year, columns.age, data].map((column) => textAt(sheet, line, column ?? 0)).join(' '),
      )
      .sort()
      .join()
  const groups = [...Map.groupBy(slices, (slice) => rest(slice).join()).values()]
  const isRepeated = ([first, ...others]: Slice[]): boolean => {
    const values = others.length > 0 ? valuesOf(first) : ''
    return others.every((other) => valuesOf(other) === values)
  }
  return groups.every(isRepeated) ? groups.map(([first]) => ({ ...first, levels: rest(first) })) : null
}

/** As in "2 units and 4 seasons". */
function describeLevels(slices: Slice[], dimensions: Dimension[]): string {
  const counts = dimensions.map((dimension) => ({
    noun: dimension === 'iter' ? 'iteration' : dimension,
    count: new Set(slices.map((slice) => levelOf(slice, dimension))).size,
  }))
  return listed(counts.filter(({ count }) => count > 1).map(({ count, noun }) => counted(count, noun)))
}

/** The slices to read, once those that must be the same are found to be. Otherwise it reports, and gives none. */
function distinctSlices(frame: Frame, quant: Quant, same: Dimension[], { log }: ReadContext): Slice[] {
  const slices = slicesOf(frame, quant)
  const kept = withoutRepeats(frame, slices, same)
  if (kept) return kept
  const areIterations = withoutRepeats(frame, slices, ['iter']) === null
  log.refuse({
    code: 'several-levels',
    place: placeIn(frame.sheet, { line: slices[1].lines[0], column: frame.data }),
    cause: `The values of ${nameOf(quant)} differ between its ${describeLevels(slices, areIterations ? ['iter'] : same)}.`,
    remedy: areIterations
      ? 'Keep one iteration before saving it, as with iter(x, 1) or iterMedians(x) in R.'
      : 'Join them before saving it, as with simplify(x) in R.',
  })
  return []
}

function entriesOf(
  { sheet, columns, data }: Frame,
  quant: Quant,
  lines: number[],
  context: ReadContext,
): Entries {
  const labels = quant.hasAges ? columns : { year: columns.year }
  const entries = entriesOn(sheet, labels, lines, data, context.log)
  return { axis: 'age', lacks: quant.hasAges ? undefined : 'ages', entries }
}

/** A cell is missing only if every table lacks it. */
export function addTables([first, ...others]: AgeTable[]): AgeTable {
  if (others.length === 0) return first
  const all = [first, ...others].flatMap(({ cells }) => cells)
  const cells = [...Map.groupBy(all, ({ year, age }) => `${year} ${age}`).values()].map((own): Cell => {
    const known = own.filter(({ value }) => (value ?? -1) >= 0)
    return known.length > 0 ? { ...known[0], value: sum(known.map(({ value }) => value ?? 0)) } : own[0]
  })
  return { ...first, cells: cells.sort((a, b) => a.year - b.year || a.age - b.age) }
}

/** Adds the quant up over the `summed` dimensions. It must be the same throughout the others. */
export function readQuant(
  frame: Frame,
  quant: Quant,
  summed: Dimension[],
  context: ReadContext,
): AgeTable | undefined {
  const { sheet, dimensions } = frame
  const same = dimensions.map(([dimension]) => dimension).filter((dimension) => !summed.includes(dimension))
  const slices = distinctSlices(frame, quant, same, context)
  if (slices.length === 0) return undefined
  const parts = slices.map(({ lines }) => entriesOf(frame, quant, lines, context))
  const values = parts.flatMap(({ entries }) => entries.map(({ value }) => value))
  const read = numberReader(sheet, values, context)
  if (slices.length > 1) {
    const message = `In ${context.id}, ${nameOf(quant)} is summed over its ${describeLevels(slices, summed)}.`
    context.log.inform('levels-summed', message, placeIn(sheet, fieldAt(sheet, quant.lines[0], frame.data)))
  }
  return addTables(
    parts.map((part) =>
      toAgeTable(
        sourceOf(sheet),
        part,
        part.entries.map((entry) => toCell(entry, read)),
        context.log,
      ),
    ),
  )
}

/** Each unit, season and area is a survey of its own, since each has its own catchability. */
export function readIndex(frame: Frame, quant: Quant, name: string, context: ReadContext): Survey[] {
  const { sheet } = frame
  const columns = { ...frame.columns, survey: undefined }
  const timingFields = timingFieldsOf(sheet, columns)
  return distinctSlices(frame, quant, ['iter'], context).flatMap(({ levels, lines }) => {
    const table = entriesOf(frame, quant, lines, context)
    const read = numberReader(sheet, numberFields(table, timingFields), context)
    const ownName = [name, ...levels.map((level) => level.join(' '))].join(', ')
    const unnamed = { ...context, choices: { ...context.choices, surveyName: undefined } }
    return readSurveys({ sheet, table, columns, read, timingFields }, ownName, unnamed).surveys ?? []
  })
}
