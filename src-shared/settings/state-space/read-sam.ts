/** A SAM configuration as ordinary settings. */
import { extent, listed } from '../../numbers'
import { InputError, type Problem } from '../../stock/messages'
import type { Configuration, Stock, Unsupported } from '../../stock/stock'
import { agesOf, fleetsOf } from './defaults'
import { SamKeys } from './sam-keys'
import {
  ERROR_STRUCTURES,
  F_CORRELATIONS,
  RECRUITMENTS,
  SAM_KEYS,
  type FleetStructure,
  type Groups,
  type StructureChoices,
} from './structure'

export const SAM_ERRORS = ['ID', 'AR', 'US']
export const SAM_MEASURES = new Map<number, FleetStructure['measures']>([
  [0, 'ssb'],
  [2, 'fishable-biomass'],
  [5, 'total-biomass'],
  [6, 'total-number'],
])

/** These are read, or do nothing unless another key is switched on. */
const HARMLESS_KEYS = new Set([
  ...Object.values(SAM_KEYS),
  ...['maxAge', 'noScaledYears', 'keyParScaledYA', 'fixVarToWeight', 'hockeyStickCurve'],
  ...['StockWeight', 'CatchWeight', 'Mature', 'Mortality'].flatMap((of) => [
    `key${of}Mean`,
    `key${of}ObsVar`,
  ]),
])

const MEANINGS = new Map(
  Object.entries({
    fracMixF: 'heavy tails in the steps of F',
    fracMixN: 'heavy tails in survival',
    fracMixObs: 'heavy tails in the observations',
    obsLikelihoodFlag: 'a likelihood other than the lognormal',
    predVarObsLink: 'variances that depend on the prediction',
    keyXtraSd: 'extra variance for chosen observations',
    stockWeightModel: 'a model of the stock weights',
    catchWeightModel: 'a model of the catch weights',
    matureModel: 'a model of maturity',
    mortalityModel: 'a model of natural mortality',
    initState: 'a prior on the first year',
    logNMeanAssumption: 'a mean or mode in place of the median of N',
  }),
)

/** In a key that numbers parameters, 0 is the first of them. Elsewhere it means off. */
function isSwitchedOn(key: string, words: string[] = []): boolean {
  const numbersParameters = /^(key|pred)/.test(key)
  return words.some(
    (word) => !['NA', 'LN', '-1', 'FALSE'].includes(word) && (numbersParameters || Number(word) !== 0),
  )
}

function checkAges(keys: SamKeys, [first, last]: number[]): void {
  for (const [key, age, which] of [
    ['minAge', first, 'youngest'],
    ['maxAge', last, 'oldest'],
  ] as const) {
    const given = keys.numbers(key, { counts: [1], of: '' })?.[0] ?? age
    if (given !== age)
      keys.refuse(
        key,
        `is ${given}, but the ${which} age of the catch is ${age}.`,
        'Use the catch that this configuration was made for, or correct it.',
      )
  }
}

/** SAM gives each catch fleet a row of keyLogFsta. Taufit fits their sum, by the first one's rows. */
function countExtraCatchFleets(keys: SamKeys, ageCount: number, fleetCount: number): number {
  const groups = keys.groups('keyLogFsta') ?? []
  const extra = groups.length / ageCount - fleetCount
  const fishes = (row: number): boolean =>
    groups.slice(row * ageCount, (row + 1) * ageCount).some((group) => group !== null)
  return Number.isInteger(extra) && extra > 0 && fishes(extra) && !fishes(extra + 1) ? extra : 0
}

function readFleets(
  keys: SamKeys,
  stock: Stock,
  unsupported: Unsupported[],
): Pick<StructureChoices, 'fleets' | 'fGroups' | 'fSdGroups'> {
  const fleets = fleetsOf(stock)
  const ages = agesOf(stock)
  const extra = countExtraCatchFleets(keys, ages.length, fleets.length)
  const rowCount = fleets.length + extra
  const surveys = stock.surveys.length
  const names = `the catch and ${surveys} ${surveys === 1 ? 'survey' : 'surveys'}`
  const own = <Row>(rows: Row[] | undefined): Row[] | undefined => rows?.toSpliced(1, extra)
  const matrix = (key: string, columns = ages.length): Groups[] | undefined => {
    const across =
      columns === ages.length
        ? `each age from ${ages[0]} to ${ages[ages.length - 1]}`
        : 'each pair of neighbouring ages'
    return own(keys.matrix(key, rowCount, columns, `a row for each of ${names}, and a column for ${across}`))
  }
  const byFleet = { counts: [rowCount], of: `, one for each of ${names}` }

  const fishing = matrix('keyLogFsta')
  if (
    extra > 0 ||
    fishing
      ?.slice(1)
      .flat()
      .some((group) => group !== null)
  )
    unsupported.push({ key: 'keyLogFsta', what: 'a second catch fleet' })
  const [q, power, sigma] = ['keyLogFpar', 'keyQpow', 'keyVarObs'].map((key) => matrix(key))
  const distances = matrix('keyCorObs', ages.length - 1)
  const plus = own(keys.numbers('maxAgePlusGroup', { ...byFleet, counts: [rowCount, 1] }))
  const odd = plus?.find((value) => value !== null && value !== 0 && value !== 1) ?? null
  if (odd !== null)
    keys.refuse('maxAgePlusGroup', `holds ${odd}.`, 'Write 1 for a plus group, and 0 for none.')
  const treatments = own(keys.groups('keyBiomassTreat', byFleet))
  const errors = keys.words('obsCorStruct')
  if (errors) keys.checkCount('obsCorStruct', errors.length, byFleet)
  const unknown = errors?.find((word) => ![...SAM_ERRORS, 'NA'].includes(word))
  if (unknown)
    keys.refuse(
      'obsCorStruct',
      `holds "${unknown.slice(0, 20)}".`,
      `Write one of ${listed(SAM_ERRORS)} for each fleet.`,
    )

  const read = fleets.map(({ name, hasAges }, row): [string, Partial<FleetStructure>] => {
    const treatment = treatments?.[row] ?? 0
    const measures = SAM_MEASURES.get(treatment) ?? 'nothing'
    if (!hasAges && measures === 'nothing')
      unsupported.push({ key: 'keyBiomassTreat', what: `treatment ${treatment} of the index "${name}"` })
    const isPlus = plus?.at(row) ?? null
    const structure = ERROR_STRUCTURES[SAM_ERRORS.indexOf(own(errors)?.[row] ?? 'NA')] as
      FleetStructure['errors'] | undefined
    return [
      name,
      {
        ...(isPlus !== null && { plusGroup: isPlus === 1 }),
        ...(q && { qGroups: q[row] }),
        ...(power && { powerGroups: power[row] }),
        ...(sigma && { sigmaGroups: sigma[row] }),
        ...(structure && { errors: structure }),
        ...(distances && { distanceGroups: [...distances[row], null] }),
        ...(!hasAges && { measures }),
      },
    ]
  })
  return { fGroups: fishing?.[0], fSdGroups: matrix('keyVarF')?.[0], fleets: Object.fromEntries(read) }
}

function readScaling(keys: SamKeys, ageCount: number): StructureChoices['catchScaling'] {
  const count = keys.groups('noScaledYears', { counts: [1], of: '' })?.[0] ?? 0
  if (count === 0) return undefined
  const years = keys.groups('keyScaledYears', { counts: [count], of: ', as $noScaledYears says' })
  const rows = keys.matrix(
    'keyParScaledYA',
    count,
    ageCount,
    'a row for each scaled year, and a column for each age',
  )
  if (!years || !rows)
    return keys.refuse(
      'noScaledYears',
      `is ${count}, but $${years ? 'keyParScaledYA' : 'keyScaledYears'} is empty.`,
      'Fill that in, or make this 0.',
    )
  return years.map((year, row) => ({ year: year ?? -1, groups: rows[row] }))
}

function readMeanFAges(keys: SamKeys): StructureChoices['meanFAges'] {
  const [first, last] = keys.groups('fbarRange', { counts: [2], of: ', the first and the last age' }) ?? [
    null,
    null,
  ]
  if (first === null || last === null) return undefined
  return first <= last
    ? [first, last]
    : keys.refuse('fbarRange', `runs down from ${first} to ${last}.`, 'Put the younger age first.')
}

/**
 * Throws an InputError for a faulty file, and for one that switches on what Taufit cannot fit, unless told to
 * go on without that.
 */
export function readSamConfiguration(
  configuration: Configuration,
  stock: Stock,
  ignoreUnsupported = false,
): StructureChoices {
  const { file } = configuration
  const keys = new SamKeys(configuration)
  if (keys.names.length === 0) {
    throw new InputError({
      code: 'bad-configuration',
      place: { file },
      cause: 'This is not a SAM configuration: no line starts a key, as $minAge does.',
      remedy: 'Give the file that saveConf writes in R.',
    })
  }
  const ages = agesOf(stock)
  checkAges(keys, extent(ages))
  const unsupported: Unsupported[] = keys.names
    .filter((key) => !HARMLESS_KEYS.has(key) && isSwitchedOn(key, keys.words(key)))
    .map((key) => ({ key, what: MEANINGS.get(key) ?? 'a setting that Taufit does not know' }))
  const ofFleets = readFleets(keys, stock, unsupported)
  const hasExtraCatch = unsupported.some(({ key }) => key === 'keyLogFsta')
  const coded = <Choice>(key: string, choices: readonly Choice[], what: string): Choice | undefined => {
    // With several catch fleets, corFlag has a value for each.
    const [code = null, ...others] = keys.groups(key) ?? []
    if (keys.numbers(key)?.some((number) => (number ?? 0) < 0) || (others.length > 0 && !hasExtraCatch))
      keys.refuse(
        key,
        `is "${keys.words(key)?.slice(0, 5).join(' ') ?? ''}".`,
        'Give one code, of 0 or more.',
      )
    if (code !== null && code >= choices.length) unsupported.push({ key, what: `${what} ${code}` })
    return code === null ? undefined : choices.at(code)
  }
  const read: StructureChoices = {
    file,
    ages: extent(ages),
    ...ofFleets,
    fCorrelation: coded('corFlag', F_CORRELATIONS, 'correlation of F number'),
    nSdGroups: keys.groups('keyVarLogN', { counts: [ages.length], of: ', one for each age' }),
    recruitment: coded('stockRecruitmentModelCode', RECRUITMENTS, 'recruitment model'),
    recruitmentBreaks: keys.numbers('constRecBreaks')?.filter((year) => year !== null),
    catchScaling: readScaling(keys, ages.length),
    meanFAges: readMeanFAges(keys),
  }
  unsupported.push(...(stock.unsupported ?? []))
  if (unsupported.length > 0 && !ignoreUnsupported) {
    throw new InputError(
      unsupported.map(({ key, what, place }): Problem => ({
        code: 'unsupported-configuration',
        place: place ?? keys.placeOf(keys.lineOf(key)),
        cause: `$${key} asks for ${what}, which Taufit cannot fit.`,
        remedy: 'You can go on without it, but the fit will then differ from SAM’s.',
        flag: '--ignore-unsupported',
      })),
    )
  }
  if (unsupported.length > 0) read.ignored = unsupported.map(({ key, what }) => `$${key} (${what})`)
  const entries: [string, unknown][] = Object.entries(read)
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}
