/** One of FLR's data frames is one part, like an ASAP3 file: its role says which of its tables are read. */
import { listed } from '@shared/numbers'
import { BIOLOGY_NOUNS, isBiologyRole, type BiologyRole } from '@shared/stock/biology'
import type { Role } from '@shared/stock/loading'
import type { AgeTable } from '@shared/stock/stock'
import { spanOf } from '@shared/stock/summary'
import { readBiology } from '../read-biology'
import { quoted, quotedList, ReadLog } from '../read-log'
import { isFlrSlot } from '../roles/flr-slots'
import { placeIn } from '../sheet'
import { isFewEnough } from '../size-limits'
import {
  isKnownByAge,
  knownAs,
  RANK,
  refuseRole,
  ROLE_NOUNS,
  setAside,
  type BiologyReading,
  type KnownValues,
  type PartContents,
  type ReadContext,
  type Source,
} from '../source'
import { dataLines } from '../tables/body'
import { parseYear } from '../tables/headings'
import { unguardText } from '../text/formula-guard'
import type { Frame, Quant } from './frame'
import { addTables, readIndex, readQuant } from './quant-tables'

function inRole({ quants }: Frame, role: Role): Quant[] {
  return quants.filter(
    (quant) =>
      (quant.role?.biology ?? quant.role?.proposal)?.role === role && (quant.hasAges || role !== 'catch'),
  )
}

const biologyRolesOf = ({ quants }: Frame): BiologyRole[] => [
  ...new Set(quants.map(({ role }) => role?.biology?.role).filter(isBiologyRole)),
]

/** `plain` is the table as the other readers see it. It gives the role of a frame whose names say nothing. */
export function frameSource(plain: Source, frame: Frame, surveyName: string): Source {
  if (frame.quants.every(({ role }) => !role)) {
    const isNamed = frame.quants[0].name !== ''
    const proposal = { role: 'survey' as const, reason: 'It has a column of survey names.', rank: RANK.plain }
    return {
      ...plain,
      proposal: plain.proposal ?? (isNamed ? proposal : null),
      read: (context) => readUnnamed(plain, frame, surveyName, context),
    }
  }
  const held = (['catch', 'survey', 'mortality'] as const).filter((role) => inRole(frame, role).length > 0)
  const biology = biologyRolesOf(frame)
  const nouns = [...held.map((role) => ROLE_NOUNS[role]), ...biology.map((role) => BIOLOGY_NOUNS[role])]
  const reason = `It is an FLR data frame, which holds ${listed(nouns) || 'nothing that Taufit uses'}.`
  const role = held[0] === 'catch' && nouns.length > 1 ? 'stock' : held.at(0)
  return {
    ...plain,
    proposal: role ? { role, reason, rank: RANK.plain } : setAside(reason),
    biology: biology.length > 0 ? { role: biology.length > 1 ? 'biology' : biology[0], reason } : null,
    read: (context) => readFrame(frame, surveyName, context),
    readBiology: (context) => {
      const own = ofOneStock(frame, { ...context, log: new ReadLog() })
      return own ? biologyOf(own, context) : []
    },
  }
}

function checkRows({ sheet, block, quants, areSlots }: Frame, { id, log }: ReadContext): void {
  dataLines(sheet, block, { noun: 'a year', isValid: (text) => parseYear(text) !== null }, log)
  const unnamed = (['name', 'owner'] as const).flatMap((key) =>
    quants.some((quant) => quant[key] !== '') ? quants.filter((quant) => quant[key] === '') : [],
  )
  for (const line of unnamed.flatMap(({ lines }) => lines)) {
    const cause = 'The row does not name the table that it belongs to.'
    log.refuse({ code: 'bad-label', place: placeIn(sheet, { line }), cause, remedy: 'Name it on every row.' })
  }
  const unknown = areSlots ? quants.filter(({ name }) => name !== '' && !isFlrSlot(name)) : []
  if (unknown.length > 0) {
    const message = `In ${id}, an FLStock or FLIndex has no slot ${quotedList(unknown.map(({ name }) => name))}: those rows are not read.`
    log.warn('rows-skipped', message, placeIn(sheet, { line: unknown[0].lines[0] }))
  }
  for (const { owner, name, respeltOn: line } of quants.filter(({ respeltOn }) => respeltOn)) {
    const message = `${quoted(`${owner} ${name}`.trim())} is spelt in several ways, which are read as one. If they are not, name them differently.`
    log.warn('survey-spellings', message, placeIn(sheet, { line }))
  }
}

function readUnnamed(plain: Source, frame: Frame, surveyName: string, context: ReadContext): PartContents {
  const { role } = context
  const [first, ...others] = frame.quants
  const isOneTable = others.length === 0 && (role === 'catch' ? first.hasAges : isKnownByAge(role))
  if (role !== 'survey' && !isOneTable) return plain.read(context)
  checkRows(frame, context)
  if (role === 'survey') return surveysOf(frame, frame.quants, surveyName, context)
  if (role === 'catch') return { catch: catchOf(frame, [first], context) }
  const values = knownValues(frame, first, context)
  return values ? knownAs(role, values) : {}
}

function readFrame(whole: Frame, surveyName: string, context: ReadContext): PartContents {
  const { role } = context
  const refuse = (): PartContents =>
    refuseRole(
      context,
      placeIn(whole.sheet, { line: whole.block.line }),
      `an FLR data frame with values for ${quotedList([...new Set(whole.quants.map(({ name }) => name))])}`,
    )
  if (inRole(whole, role === 'stock' ? 'catch' : role).length === 0) return refuse()
  checkRows(whole, context)
  const surveys = (): PartContents => surveysOf(whole, inRole(whole, 'survey'), surveyName, context)
  if (role === 'survey') return surveys()
  const frame = ofOneStock(whole, context)
  if (!frame) return {}
  if (role !== 'stock' && role !== 'catch') {
    const quant = inRole(frame, role).at(0)
    const values = quant && knownValues(frame, quant, context)
    return values ? knownAs(role, values) : quant ? {} : refuse()
  }
  return {
    catch: catchOf(frame, inRole(frame, 'catch'), context),
    mortality: mortalityOf(frame, context),
    ...(role === 'stock' && { ...surveys(), biology: biologyOf(frame, context) }),
  }
}

/** A list of FLStocks holds several stocks, and the user must say which. */
function ofOneStock(frame: Frame, { id, choices, log }: ReadContext): Frame | null {
  const owners = [...new Set(inRole(frame, 'catch').map(({ owner }) => owner))]
  if (owners.length <= 1) return frame
  const chosen = choices.valueColumn
  if (chosen !== undefined && owners.includes(chosen))
    return { ...frame, quants: frame.quants.filter(({ owner }) => owner === chosen) }
  log.ask(
    {
      code: 'ambiguous-value-column',
      place: placeIn(frame.sheet, { line: frame.block.line }),
      cause: `The table holds ${owners.length} stocks.`,
      remedy: `Choose among ${quotedList(owners)}.`,
    },
    {
      part: id,
      key: 'valueColumn',
      answers: owners.slice(0, 50).map((value) => ({ label: value, value })),
      flag: '--value-column [FILE=]NAME',
    },
  )
  return null
}

function catchOf(frame: Frame, candidates: Quant[], context: ReadContext): AgeTable | undefined {
  const { id, log } = context
  const place = placeIn(frame.sheet, { line: candidates[0].lines[0] })
  const totals = candidates.filter(({ role }) => role?.proposal.rank !== RANK.landings)
  const rivals = totals.length > 0 ? totals : candidates
  if (rivals.length > 1) {
    const cause = `Several of its tables could be the catch: ${quotedList(rivals.map(({ name }) => name))}.`
    log.refuse({ code: 'split-table', place, cause, remedy: 'Keep one, or sum them before saving it.' })
    return undefined
  }
  const discards = totals.length > 0 ? [] : frame.quants.filter(({ name }) => name === 'discards.n')
  if (discards.length > 0) {
    log.inform('fleets-summed', `${id} has no total catch, so its landings and discards are added.`, place)
  } else if (totals.length === 0) {
    log.warn('landings-used', `The landings in ${id} are used as the catch: there is no total catch.`, place)
  }
  const tables = [...rivals, ...discards].flatMap(
    (quant) => readQuant(frame, quant, ['unit', 'season', 'area'], context) ?? [],
  )
  if (tables.length === 0) return undefined
  return rivals[0].role ? withoutEmptyEnds(addTables(tables), context) : tables[0]
}

/** All of a stock's slots span the same years, so its catch is empty in those that are only forecast. */
function withoutEmptyEnds(table: AgeTable, { id, log }: ReadContext): AgeTable {
  const { first, last } = spanOf(table.cells.filter(({ value }) => value !== null).map(({ year }) => year))
  const cells = table.cells.filter(({ year }) => year >= first && year <= last)
  if (cells.length === table.cells.length || cells.length === 0) return table
  log.inform(
    'empty-years',
    `The catch in ${id} has values only in ${first}-${last}: its other years are not read.`,
    table.source,
  )
  return { ...table, cells }
}

function knownValues(frame: Frame, quant: Quant, context: ReadContext): KnownValues | undefined {
  // FLR gives natural mortality for each season, and not as a yearly rate.
  const table = readQuant(frame, quant, context.role === 'mortality' ? ['season'] : [], context)
  return table && !quant.hasAges ? { over: 'ages', table } : table
}

/** Mortality that differs between the sexes, say, must not stop the catch from being read. */
function mortalityOf(frame: Frame, context: ReadContext): KnownValues | undefined {
  const quant = inRole(frame, 'mortality').at(0)
  const log = new ReadLog()
  if (quant) knownValues(frame, quant, { ...context, role: 'mortality', log })
  const mixed = log.problems.find(({ code }) => code === 'several-levels')
  if (!mixed) return quant && knownValues(frame, quant, { ...context, role: 'mortality' })
  const message = `Natural mortality is not read. ${mixed.cause} ${mixed.remedy ?? ''} Or give it apart.`
  context.log.warn('mortality-not-read', message, mixed.place, '--mortality FILE|NUMBER')
  return undefined
}

function biologyOf(frame: Frame, context: ReadContext): BiologyReading[] {
  return biologyRolesOf(frame).flatMap((role) =>
    inRole(frame, role).map((quant) => ({
      ...readBiology(role, context, (own) => ({ byAge: knownValues(frame, quant, own) })),
      column: quant.name,
      isGuess: quant.role?.biology?.isGuess,
    })),
  )
}

function surveysOf(frame: Frame, quants: Quant[], surveyName: string, context: ReadContext): PartContents {
  const { id, log, choices } = context
  const place = placeIn(frame.sheet, { line: frame.block.line })
  if (!isFewEnough('surveys', quants.length, place, log)) return {}
  const surveys = quants.flatMap((quant) => {
    const { owner, name, role } = quant
    if (role?.proposal.rank === RANK.guessed)
      log.warn('role-guessed', `In ${id}, ${quoted(name)} is taken as a survey, which is a guess.`, place)
    const written = name === 'index' ? owner : `${owner} ${name}`.trim()
    return readIndex(frame, quant, unguardText(written).normalize() || surveyName, context)
  })
  if (surveys.length !== 1 || choices.surveyName === undefined) return { surveys }
  return { surveys: [{ ...surveys[0], name: choices.surveyName }], ownName: surveys[0].name }
}
