/** Reads a stock or a list of surveys from its sheets, in the role that it was given. */
import { BIOLOGY_ROLES, isBiologyRole } from '@shared/stock/biology'
import type { AgeTable, Configuration, Place, Survey } from '@shared/stock/stock'
import { fingerprintOf } from '../assembly/saved-fit'
import { readBiology } from '../read-biology'
import { quoted } from '../read-log'
import type { Sheet } from '../sheet'
import { isFewEnough } from '../size-limits'
import { refuseRole, type BiologyReading, type PartContents, type ReadContext } from '../source'
import { BIOMASS_AGE } from '../tables/entries'
import { checkTiming } from '../timing'
import type { RStock, RSurvey } from './found'
import { readGrid, type RTable } from './grids'

function readTable(table: RTable | undefined, context: ReadContext): AgeTable | undefined {
  if (table?.fault) context.log.refuse(table.fault)
  context.log.notices.push(...(table?.notices ?? []))
  return table?.sheet && readGrid(table.sheet, context)
}

export function readSurveys(surveys: RSurvey[], place: Place, context: ReadContext): Survey[] {
  if (!isFewEnough('surveys', surveys.length, place, context.log)) return []
  return surveys.map(({ name, timing, table, isBiomass = false, plusAge, leftOut }): Survey => {
    const read = readTable(table, context) ?? { source: place, axis: 'age', cells: [], plusAge: null }
    const isTimed = timing !== null && timing >= 0 && timing <= 1
    if (timing !== null && leftOut === undefined && !context.isTimedByUser(name))
      checkTiming(name, timing, read.source, context.log)
    return {
      ...read,
      name,
      cells: isBiomass ? read.cells.map((cell) => ({ ...cell, age: BIOMASS_AGE })) : read.cells,
      plusAge: isBiomass ? null : (plusAge ?? read.plusAge),
      timing: isTimed ? timing : null,
      biomass: isBiomass,
      ...(leftOut !== undefined && { leftOut }),
    }
  })
}

export function configurationOf({ file, sheet, rows }: Sheet): Configuration {
  return { file, sheet, text: rows.map((row) => row.join(' ')).join('\n') }
}

export function biologyOf({ biology }: RStock, context: ReadContext): BiologyReading[] {
  return BIOLOGY_ROLES.filter((role) => biology[role]).map((role) =>
    readBiology(role, context, (own) => ({ byAge: readTable(biology[role], own) })),
  )
}

/** Within a whole stock, a mortality that cannot be used is left out, since the user may give another. */
function mortalityOf({ mortality }: RStock, context: ReadContext): AgeTable | undefined {
  if (!mortality?.fault || context.role === 'mortality') return readTable(mortality, context)
  const { cause, remedy = '', place } = mortality.fault
  const message = `Natural mortality is not read. ${cause} ${remedy} Or give one number for it.`
  context.log.warn('table-unreadable', message, place)
  return undefined
}

export function readStock(stock: RStock, noun: string, place: Place, context: ReadContext): PartContents {
  const { role, log } = context
  const lacks = (what: string): PartContents => refuseRole(context, place, `${noun} without ${what}`)
  if (role === 'timing' || role === 'covariates') return refuseRole(context, place, noun)
  if (role === 'configuration')
    return stock.configuration
      ? { configuration: configurationOf(stock.configuration) }
      : lacks('a configuration')
  if (isBiologyRole(role))
    return stock.biology[role] ? { byAge: readTable(stock.biology[role], context) } : lacks('that table')
  if (role === 'mortality')
    return stock.mortality ? { mortality: mortalityOf(stock, context) } : lacks('that table')
  if (role === 'survey')
    return stock.surveys.length > 0
      ? { surveys: readSurveys(stock.surveys, place, context) }
      : lacks('surveys')

  const { name, plusGroup, meanFAges, unsupported, configuration, savedFit, held = [] } = stock
  log.notices.push(...stock.notices)
  const catches = { name, plusGroup, meanFAges, catch: readTable(stock.catch, context) }
  if (role === 'catch') {
    const message = `Of ${quoted(context.id)}, only the catch is read. To have its other tables too, use it as a whole stock.`
    log.inform('only-catch-read', message, place)
    return catches
  }
  const whole = {
    ...catches,
    unsupported,
    surveys: readSurveys(stock.surveys, place, context),
    mortality: mortalityOf(stock, context),
    biology: biologyOf(stock, context),
    configuration: configuration && configurationOf(configuration),
  }
  return { ...whole, savedFit: savedFit && { fit: savedFit, fingerprint: fingerprintOf(whole), held } }
}
