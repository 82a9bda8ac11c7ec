/** FLR's stocks and indices. Each of their tables is an FLQuant: age, year, unit, season, area and iteration. */
import { listed } from '@shared/numbers'
import { BIOLOGY_ROLES, isSpawningShare, type BiologyRole } from '@shared/stock/biology'
import type { Notice } from '@shared/stock/messages'
import { counted, quoted } from '../read-log'
import { sequence } from '../sheet'
import type { RStock, RSurvey } from './found'
import {
  areEqual,
  hasValues,
  meanByCatch,
  sumOf,
  tableFault,
  withoutEmptyYears,
  type Grid,
  type RTable,
  type SheetMaker,
} from './grids'
import {
  attribute,
  classesOf,
  dimensionsOf,
  isVector,
  labelsOf,
  namedNumbers,
  namesOf,
  numbersOf,
  stringsOf,
  type RValue,
} from './values'

const PARTITIONS = ['unit', 'season', 'area']
const SEASON = 3
const MAX_LAYERS = 1000
const MAX_NAME_LENGTH = 60
const SIMPLIFY = 'In R, make one table of it with simplify().'

const BIOLOGY_SLOTS: Record<BiologyRole, string> = {
  'stock-weights': 'stock.wt',
  'catch-weights': 'catch.wt',
  maturity: 'mat',
  'f-before-spawning': 'harvest.spwn',
  'm-before-spawning': 'm.spwn',
}

export function isQuant(value: RValue | undefined): boolean {
  return isVector(value) && value.type !== 'string' && dimensionsOf(value).length === 6
}

/** They are known by their slots, so that the classes that extend them are too. */
export function isFlStock(value: RValue): boolean {
  return ['catch.n', 'm', 'mat'].every((slot) => isQuant(attribute(value, slot)))
}

export function isFlIndex(value: RValue): boolean {
  return isQuant(attribute(value, 'index')) && value.attributes.has('range')
}

const isFilled = (quant: RValue | undefined): boolean =>
  isQuant(quant) && numbersOf(quant).some((value) => value !== null)

/** As in "2 units and 4 seasons". */
function partitionsOf(quant: RValue | undefined): string {
  const extents = dimensionsOf(quant).slice(2)
  return listed(PARTITIONS.flatMap((noun, at) => (extents[at] > 1 ? counted(extents[at], noun) : [])))
}

/** One unit, season and area. */
interface Layer extends Grid {
  label: string
}

/** In R's order: the units run fastest, then the seasons. */
function layersOf(quant: RValue | undefined, maker: SheetMaker): Layer[] {
  const [ages, years, units, seasons, areas, iterations] = dimensionsOf(quant)
  const [axis = ''] = namesOf(attribute(quant, 'dimnames'))
  if (/^len/i.test(axis))
    throw tableFault(
      'The table is by length, and both models need ages.',
      'Turn the lengths into ages first.',
    )
  const count = units * seasons * areas
  if (count > MAX_LAYERS) throw tableFault(`The table has ${partitionsOf(quant)}.`, SIMPLIFY)
  const values = numbersOf(quant)
  const size = ages * years * count
  if (values.some((value, at) => value !== values[at % size])) {
    const cause = `The table has ${iterations} iterations, which differ.`
    throw tableFault(cause, 'In R, keep one with iter(x, 1), or their median with qapply(x, iterMedians).')
  }
  const [ageLabels, yearLabels, ...labels] = sequence(0, 4).map((dimension) => labelsOf(quant, dimension))
  return sequence(0, count - 1).map((layer) => {
    const position = [layer % units, Math.floor(layer / units) % seasons, Math.floor(layer / units / seasons)]
    const label = PARTITIONS.flatMap((noun, at) =>
      [units, seasons, areas][at] > 1 ? `${noun} ${labels[at].at(position[at]) ?? position[at] + 1}` : [],
    ).join(', ')
    return { label, ...maker.grid(yearLabels, ageLabels, values, (y, a) => (layer * years + y) * ages + a) }
  })
}

function commonGrid(grids: Grid[], quant: RValue | undefined): Grid {
  if (areEqual(grids)) return grids[0]
  throw tableFault(`The table differs among its ${partitionsOf(quant)}.`, SIMPLIFY)
}

const info = (code: string, message: string): Notice => ({ code, severity: 'info', message })
const warning = (code: string, message: string): Notice => ({ code, severity: 'warning', message })

/** An FLQuant that stands alone. Nothing says whether its parts may be summed. */
export function quantTable(quant: RValue, path: string, maker: SheetMaker): RTable {
  return maker.table(path, () => commonGrid(layersOf(quant, maker), quant))
}

function catchTable(stock: RValue, path: string, maker: SheetMaker): RTable {
  const filled = (slots: string[]): string[] => slots.filter((slot) => isFilled(attribute(stock, slot)))
  const parts = filled(['catch.n']).length > 0 ? [] : filled(['landings.n', 'discards.n'])
  const slots = parts.includes('landings.n') ? parts : ['catch.n']
  return maker.table(`${path}@${slots.join(' + ')}`, (notices) => {
    const quants = slots.map((slot) => attribute(stock, slot))
    if (new Set(quants.map((quant) => dimensionsOf(quant).slice(0, 2).join())).size > 1)
      throw tableFault('The landings and the discards differ in shape.', 'Fill in the slot catch.n.')
    const layers = quants.flatMap((quant) => layersOf(quant, maker))
    if (slots.length > 1)
      notices.push(
        info(
          'catch-summed',
          'The slot catch.n is empty, so the catch is the landings plus the discards, without missing values.',
        ),
      )
    else if (slots[0] === 'landings.n')
      notices.push(warning('landings-used', 'The landings are used as the catch: the slot catch.n is empty.'))
    if (layers.length > slots.length) {
      const message = `The catch is the sum of its ${partitionsOf(quants[0])}, without missing values.`
      notices.push(info('catch-summed', message))
    }
    return withoutEmptyYears(sumOf(layers))
  })
}

/** FLR gives each season its own part of the year's mortality. */
function yearlyMortality(quant: RValue | undefined, maker: SheetMaker, notices: Notice[]): Grid {
  const [, , units, seasons] = dimensionsOf(quant)
  const layers = layersOf(quant, maker)
  const groups = Map.groupBy(layers, (_, at) => `${at % units} ${Math.floor(at / units / seasons)}`)
  const yearly = [...groups.values()].map((ofYear) => {
    const total = sumOf(ofYear)
    const isWhole = (y: number, a: number): boolean => ofYear.every(({ values }) => (values[y][a] ?? -1) >= 0)
    return { ...total, values: total.values.map((row, y) => row.map((m, a) => (isWhole(y, a) ? m : null))) }
  })
  if (seasons > 1)
    notices.push(info('seasons-summed', `Natural mortality is the sum of its ${seasons} seasons.`))
  return withoutEmptyYears(commonGrid(yearly, quant))
}

function biologyGrid(stock: RValue, role: BiologyRole, maker: SheetMaker): Grid {
  const quant = attribute(stock, BIOLOGY_SLOTS[role])
  const layers = layersOf(quant, maker)
  const catches = attribute(stock, 'catch.n')
  if (role === 'catch-weights' && !areEqual(layers) && isFilled(catches)) {
    const caught = layersOf(catches, maker)
    if (caught.length === layers.length) return meanByCatch(layers, caught)
  }
  const isShareOfSeason = isSpawningShare(role) && dimensionsOf(quant)[SEASON] > 1
  if (isShareOfSeason && numbersOf(quant).some((share) => (share ?? 0) !== 0))
    throw tableFault('Its shares are of a season, and not of the year.', SIMPLIFY)
  return commonGrid(layers, quant)
}

export function flStock(stock: RValue, path: string, maker: SheetMaker): RStock {
  const slotTable = (slot: string, make: (notices: Notice[]) => Grid): RTable | undefined =>
    isFilled(attribute(stock, slot)) ? maker.table(`${path}@${slot}`, make) : undefined
  const range = namedNumbers(attribute(stock, 'range'))
  const ages = labelsOf(attribute(stock, 'catch.n'), 0).map((label) => parseInt(label))
  const [plus, first, last] = ['plusgroup', 'minfbar', 'maxfbar'].map((key) => range.get(key))
  const hasMeanF = first !== undefined && last !== undefined && ages.includes(first) && ages.includes(last)
  const [name = ''] = stringsOf(attribute(stock, 'name'))
  const oldest = ages.at(-1)
  const doubt =
    plus === undefined
      ? `The range gives no plus group, so age ${oldest ?? ''} is taken as a true age. If it holds all older fish, say that it is a plus group.`
      : `The range gives ${plus} as the plus group, but the oldest age is ${oldest ?? ''}, which is taken as the plus group. If older ages should be joined, use setPlusGroup() in R.`
  return {
    ...(name !== '' && name !== 'NA' && name.length <= MAX_NAME_LENGTH && { name }),
    catch: catchTable(stock, path, maker),
    mortality: slotTable('m', (notices) => yearlyMortality(attribute(stock, 'm'), maker, notices)),
    biology: Object.fromEntries(
      BIOLOGY_ROLES.map((role) => [
        role,
        slotTable(BIOLOGY_SLOTS[role], () => biologyGrid(stock, role, maker)),
      ]),
    ),
    surveys: [],
    plusGroup: plus === undefined ? 'none' : 'oldest',
    ...(hasMeanF && first <= last && { meanFAges: [first, last] }),
    notices:
      plus === oldest
        ? []
        : [{ ...warning('plus-group-in-range', doubt), place: maker.placeOf(`${path}@range`) }],
  }
}

/** The slot `index` is already for each unit of effort. Only if it is empty is it made from the catch. */
function indexLayers(index: RValue, name: string, maker: SheetMaker, notices: Notice[]): Layer[] {
  const [own, catches, effort] = ['index', 'catch.n', 'effort'].map((slot) => attribute(index, slot))
  const shapeOf = (quant: RValue | undefined): string => dimensionsOf(quant).slice(1, 5).join()
  const hasEffort = isFilled(catches) && isFilled(effort) && shapeOf(effort) === shapeOf(catches)
  if (isFilled(own) || !hasEffort) {
    const efforts = new Set(numbersOf(effort).filter((value) => value !== null))
    if (hasEffort && efforts.size > 1 && numbersOf(own).join() === numbersOf(catches).join()) {
      const message = `The index of ${quoted(name)} equals its catch, although its effort varies. It is not divided by the effort: if it should be, do so in R.`
      notices.push(warning('effort-not-used', message))
    }
    return layersOf(own, maker)
  }
  notices.push(
    info(
      'index-from-effort',
      `The index of ${quoted(name)} is empty, so its catch is divided by its effort.`,
    ),
  )
  const efforts = layersOf(effort, maker)
  return layersOf(catches, maker).map((layer, at) => ({
    ...layer,
    values: layer.values.map((row, y) => {
      const spent = efforts[at].values[y][0] ?? 0
      return row.map((caught) => (caught !== null && spent > 0 ? caught / spent : null))
    }),
  }))
}

function kindOfIndex(index: RValue, { ages }: Grid): Pick<RSurvey, 'isBiomass' | 'leftOut'> {
  const [type = ''] = stringsOf(attribute(index, 'type'))
  const isBiomass = /biomass|ssb/i.test(type) || classesOf(index).includes('FLIndexBiomass')
  if (/partial/i.test(type)) return { leftOut: 'an index of a part of the stock' }
  if (ages.length > 1) return isBiomass ? { leftOut: 'in biomass at age' } : {}
  if (isBiomass || ages[0] === '-1') return { isBiomass: true }
  if (ages[0] !== 'all') return {}
  return /number/i.test(type) ? { isBiomass: true, leftOut: 'a total with no ages' } : { isBiomass: true }
}

/** An index of several units, seasons or areas gives a survey for each, since their sum may mean nothing. */
export function flIndex(index: RValue, path: string, name: string, maker: SheetMaker): RSurvey[] {
  const range = namedNumbers(attribute(index, 'range'))
  const times = ['startf', 'endf'].flatMap((key) => range.get(key) ?? [])
  const isTimed = times.length > 0 && dimensionsOf(attribute(index, 'index'))[SEASON] === 1
  const timing = isTimed ? (times[0] + times[times.length - 1]) / 2 : null
  const notices: Notice[] = []
  const layers = maker.attempt(`${path}@index`, () => indexLayers(index, name, maker, notices))
  if (!Array.isArray(layers)) return [{ name, timing, table: layers }]
  const filled = layers.filter(hasValues)
  if (filled.length === 0) return [{ name, timing, leftOut: 'without values' }]
  if (filled.length > 1) {
    const message = `The index ${quoted(name)} has ${partitionsOf(attribute(index, 'index'))}: each is read as a survey.`
    notices.push(warning('index-split', message))
  }
  if (new Set(numbersOf(attribute(index, 'index.var')).filter((value) => value !== null)).size > 1) {
    const message = `The variances of ${quoted(name)}, in its slot index.var, are not used: Taufit estimates its own.`
    notices.push(info('weights-not-used', message))
  }
  return filled.map((layer, at) => {
    const suffix = filled.length > 1 ? ` (${layer.label})` : ''
    const table = maker.table(`${path}@index${suffix}`, (own) => {
      if (at === 0) own.push(...notices)
      return withoutEmptyYears(layer)
    })
    const plus = range.get('plusgroup') ?? -1
    const isPlus = plus >= 0 && layer.ages.at(-1) === String(plus)
    return {
      name: name + suffix,
      timing,
      table,
      ...(isPlus && { plusAge: plus }),
      ...kindOfIndex(index, layer),
    }
  })
}
