/** The values at which SAM held one of its parameters, in the terms of our setting `fix`. */
import { fixedValueSchema } from '@shared/settings/options'
import { PARAMETERS, type ParameterName } from '@shared/settings/parameters'
import { RECRUITMENTS } from '@shared/settings/state-space/structure'
import type { HeldValue } from '../source'
import { FLEET } from './sam-data'
import { dimensionsOf, membersOf, numbersOf, stringsOf, type RValue } from './values'

/** SAM's parameters that a key of its configuration numbers. */
const KEYED = new Map<string, { key: string; parameter: ParameterName }>([
  ['logFpar', { key: 'keyLogFpar', parameter: 'q' }],
  ['logQpow', { key: 'keyQpow', parameter: 'power' }],
  ['logSdLogFsta', { key: 'keyVarF', parameter: 'sdF' }],
  ['logSdLogN', { key: 'keyVarLogN', parameter: 'sdN' }],
  ['logSdLogObs', { key: 'keyVarObs', parameter: 'sigma' }],
  ['transfIRARdist', { key: 'keyCorObs', parameter: 'distance' }],
  ['logScale', { key: 'keyParScaledYA', parameter: 'catchScale' }],
])
/** Enough for the same fit, and few enough to read in a report. */
const DIGITS = 6
const CORRELATION = 'itrans_rho'
const RECRUITMENT = 'rec_pars'
const OF_CURVE: ParameterName[] = ['recruitSlope', 'recruitCrowding']

export const keyOf = (name: string): string | undefined => KEYED.get(name)?.key
export const isKnownParameter = (name: string): boolean =>
  KEYED.has(name) || name === CORRELATION || name === RECRUITMENT

type Place = Omit<HeldValue, 'value'>

/** A cell of a key. Its row is a fleet or a scaled year. */
interface KeyCell {
  row: number
  age: number
  group: number
}

export class FixedValues {
  private readonly conf: Map<string, RValue>
  private readonly data: Map<string, RValue>
  private readonly types: (number | null)[]
  /** By fleet, the ages at which it has a value. */
  private readonly observed = new Map<number, Set<number>>()

  /** `fixed` holds SAM's values by their position in the parameter `name`. */
  constructor(
    fit: Map<string, RValue>,
    private readonly name: string,
    private readonly fixed: Map<number, number>,
  ) {
    this.conf = membersOf(fit.get('conf'))
    this.data = membersOf(fit.get('data'))
    this.types = numbersOf(this.data.get('fleetTypes'))
    const logs = numbersOf(this.data.get('logobs'))
    const labels = numbersOf(this.data.get('aux') ?? this.data.get('obs'))
    logs.forEach((log, at) => {
      const [fleet, age] = [1, 2].map((column) => labels[column * logs.length + at] ?? NaN)
      if (log !== null)
        this.observed.set(fleet - 1, (this.observed.get(fleet - 1) ?? new Set<number>()).add(age))
    })
  }

  /** Undefined if `fix` cannot say the same. A value that has no part in the likelihood is left out. */
  list(): HeldValue[] | undefined {
    // Several catch fleets are fitted as their sum, which has other parameters.
    if (this.types.lastIndexOf(FLEET.catch) !== 0) return undefined
    const held = new Map<string, HeldValue>()
    for (const [group, variable] of this.fixed) {
      const exact = this.name === CORRELATION ? Math.tanh(variable) : Math.exp(variable)
      const value = Number(exact.toPrecision(DIGITS))
      const places = this.placesOf(group)
      const isSound = ({ parameter, at = 0 }: Place): boolean =>
        Number.isSafeInteger(at) && fixedValueSchema(parameter).safeParse(value).success
      if (!places?.every(isSound)) return undefined
      for (const place of places) held.set(JSON.stringify(place), { ...place, value })
    }
    return [...held.values()]
  }

  private first(key: string): number {
    return numbersOf(this.conf.get(key)).at(0) ?? NaN
  }

  private cellsOf(key: string): KeyCell[] {
    const [rows = 1] = dimensionsOf(this.conf.get(key)).slice(0, -1)
    const minAge = this.first('minAge')
    return numbersOf(this.conf.get(key)).flatMap((group, at) =>
      group === null || group < 0 ? [] : { row: at % rows, age: minAge + Math.floor(at / rows), group },
    )
  }

  /** A key may number cells that the model never looks at, and `fix` refuses those. */
  private isUsed(parameter: ParameterName, { row, age }: KeyCell): boolean {
    if (parameter === 'sdN' || parameter === 'catchScale') return true
    if (parameter === 'sdF') return row === 0 && this.firstAgesOfF().includes(age)
    const ages = [...(this.observed.get(row) ?? [])]
    if (parameter !== 'distance')
      return this.types[row] === FLEET.biomass ? ages.length > 0 : ages.includes(age)
    const isCorrelated = stringsOf(this.conf.get('obsCorStruct')).at(row) === 'AR'
    return isCorrelated && ages.some((one) => one <= age) && ages.some((one) => one > age)
  }

  private firstAgesOfF(): number[] {
    const cells = this.cellsOf('keyLogFsta').filter(({ row }) => row === 0)
    return [...Map.groupBy(cells, ({ group }) => group).values()].map(([{ age }]) => age)
  }

  private placesOf(group: number): Place[] | undefined {
    if (this.name === CORRELATION)
      return this.first('corFlag') > 0 && this.firstAgesOfF().length > 1 ? [{ parameter: 'rhoF' }] : []
    if (this.name === RECRUITMENT) return this.ofRecruitment(group)
    const keyed = KEYED.get(this.name)
    if (!keyed) return undefined
    const { key, parameter } = keyed
    const { per } = PARAMETERS[parameter]
    const cells = this.cellsOf(key).filter((cell) => this.isUsed(parameter, cell))
    const own = cells.filter((cell) => cell.group === group)
    if (per === 'stockAge')
      return own.length > 0 && own.length === cells.length
        ? [{ parameter }]
        : own.map(({ age }) => ({ parameter, at: age }))
    if (per === 'age')
      return own.map(({ row, age }) => ({
        parameter,
        fleet: row,
        ...(this.types[row] !== FLEET.biomass && { at: age }),
      }))
    // The rest can be fixed only for a whole fleet, or a whole year.
    const rows = [...new Set(own.map(({ row }) => row))]
    if (cells.some((cell) => rows.includes(cell.row) && this.fixed.get(cell.group) !== this.fixed.get(group)))
      return undefined
    const years = numbersOf(this.conf.get('keyScaledYears'))
    return rows.map((row) =>
      per === 'year' ? { parameter, at: years[row] ?? NaN } : { parameter, fleet: row },
    )
  }

  private ofRecruitment(position: number): Place[] | undefined {
    const model = RECRUITMENTS.at(this.first('stockRecruitmentModelCode'))
    if (model === 'random-walk') return []
    if (model !== 'mean')
      return model && position < OF_CURVE.length ? [{ parameter: OF_CURVE[position] }] : undefined
    const ends = numbersOf(this.conf.get('constRecBreaks')).filter((end) => end !== null)
    const years = numbersOf(this.data.get('years')).filter((year) => year !== null)
    const at = years.slice(1).find((year) => ends.filter((end) => year > end).length === position)
    return at === undefined ? [] : [{ parameter: 'meanRecruits', at }]
  }
}
