/** The data rules of the state-space model. docs/state-space.md states them. */
import { extent, listed, range } from '@shared/numbers'
import {
  agesOf,
  catchShares,
  completeStructure,
  fleetsOf,
  type Fleet,
} from '@shared/settings/state-space/defaults'
import {
  CATCH,
  type FleetStructure,
  type Structure,
  type StructureChoices,
} from '@shared/settings/state-space/structure'
import { InputError, type Notice } from '@shared/stock/messages'
import type { BiologyTable, Stock, Survey } from '@shared/stock/stock'
import { RuleLog } from '../../rule-log'
import { checkGroups, checkShape } from './check-structure'
import { observedCatches, observedIndices, type Observed } from './observations'
import { biologyGrids, covariateSeries, mortalityGrid, type Axes, type Grid } from './tables'

export interface ObservedFleet extends Omit<Fleet, 'plusGroup'>, FleetStructure {
  observations: Observed[]
}

/** A stock after the data rules: exactly what the likelihood sees. */
export interface Assessment extends Axes, Partial<Record<BiologyTable, Grid>> {
  structure: Structure
  mortality: Grid
  covariates: { name: string; values: number[] }[]
  /** The catch first. Each has an observation. */
  fleets: ObservedFleet[]
  /** Why there is no SSB, if there is none. */
  whyNoSsb?: string
  notices: Notice[]
}

const TABLES_MEASURED: Record<FleetStructure['measures'], BiologyTable[]> = {
  ssb: [],
  'fishable-biomass': ['catchWeight'],
  'total-biomass': ['stockWeight'],
  'total-number': [],
  nothing: [],
}

function refuseUnsuitable(stock: Stock): void {
  const refuse = (cause: string, remedy: string, place = stock.catch.source): never => {
    throw new InputError({ code: 'unsuitable-data', place, cause, remedy })
  }
  const byCohort = [stock.catch, ...stock.surveys.filter(({ biomass }) => !biomass)].find(
    ({ axis }) => axis === 'cohort',
  )
  if (byCohort)
    refuse(
      'The state-space model needs ages, and this table is by cohort.',
      'Give it by age, or fit the cohort model.',
      byCohort.source,
    )
  const caught = stock.catch.cells.filter(({ value }) => (value ?? 0) > 0)
  if (new Set(caught.map(({ year }) => year)).size < 2 || agesOf(stock).length < 2)
    refuse(
      'The state-space model needs catches in two years or more, and two ages or more.',
      'Add data, or fit the cohort model.',
    )
  const namesake = stock.surveys.find(({ name }) => name === CATCH)
  if (namesake)
    refuse(
      `A survey is named "${CATCH}", which is the state-space model's name for the catch.`,
      'Rename the survey.',
      namesake.source,
    )
}

/** A group of ages that is never caught would have its F run off to 0, so it is given none. */
function withoutUncaughtGroups(structure: Structure, stock: Stock, log: RuleLog): Structure {
  const shares = catchShares(stock)
  const caught = new Set(structure.fGroups.filter((_, a) => shares[a] > 0))
  const uncaught = agesOf(stock).filter(
    (_, a) => structure.fGroups[a] !== null && !caught.has(structure.fGroups[a]),
  )
  if (uncaught.length > 0) {
    const message = `Nothing is ever caught at age ${log.describeRuns(uncaught)}, so the model has no fishing there.`
    log.note({ code: 'age-never-caught', severity: 'warning', message, place: stock.catch.source })
  }
  return { ...structure, fGroups: structure.fGroups.map((group) => (caught.has(group) ? group : null)) }
}

function whyNoSsb(
  { stockWeight, maturity }: Partial<Record<BiologyTable, Grid>>,
  years: number[],
): string | undefined {
  if (!stockWeight || !maturity)
    return `the stock has no ${listed([...(stockWeight ? [] : ['stock weights']), ...(maturity ? [] : ['maturity'])]).replace(' and ', ' or ')}`
  const barren = years.find((_, t) => maturity[t].every((share, a) => share * stockWeight[t][a] === 0))
  return barren === undefined ? undefined : `no age has both a weight and a maturity above 0 in ${barren}`
}

/** Throws an InputError that names every fault. */
export function applyDataRules(stock: Stock, choices: StructureChoices): Assessment {
  refuseUnsuitable(stock)
  checkShape(choices, stock)
  const log = new RuleLog()
  const structure = withoutUncaughtGroups(completeStructure(choices, stock), stock, log)
  const surveys = stock.surveys.filter(({ leftOut }) => leftOut === undefined)
  const [firstYear] = extent(stock.catch.cells.map(({ year }) => year))
  const [, lastYear] = extent([stock.catch, ...surveys].flatMap(({ cells }) => cells.map(({ year }) => year)))
  const axes = { years: range(lastYear - firstYear + 1).map((t) => firstYear + t), ages: agesOf(stock) }

  const measuredBy = ({ biomass, name }: Survey): BiologyTable[] =>
    biomass ? TABLES_MEASURED[structure.fleets[name].measures] : []
  const biology = biologyGrids(stock, surveys.flatMap(measuredBy), axes, log)
  const noSsb = whyNoSsb(biology, axes.years)
  const whyLeftOut = (survey: Survey): string | undefined => {
    const { measures } = structure.fleets[survey.name]
    if (survey.leftOut !== undefined || !survey.biomass) return survey.leftOut && `it is ${survey.leftOut}`
    if (measures === 'nothing') return 'it is set to measure nothing'
    if (measures === 'ssb') return noSsb && `it measures SSB, and ${noSsb}`
    const lacking = measuredBy(survey).find((table) => !biology[table])
    return (
      lacking &&
      `it measures biomass, and the stock has no ${lacking === 'stockWeight' ? 'stock' : 'catch'} weights`
    )
  }
  const observationsOf = (survey: Survey): Observed[] => {
    const why = whyLeftOut(survey)
    if (why === undefined) return observedIndices(survey, axes, structure.fleets[CATCH].plusGroup, log)
    const message = `Survey "${survey.name}" is left out: ${why}.`
    const code = survey.leftOut === undefined ? 'biomass-index' : 'survey-left-out'
    log.note({
      code,
      severity: survey.leftOut === undefined ? 'warning' : 'info',
      message,
      place: survey.source,
    })
    return []
  }
  const fleets = fleetsOf(stock)
    .map((fleet, row) => ({
      ...fleet,
      ...structure.fleets[fleet.name],
      observations:
        row === 0 ? observedCatches(stock.catch, structure, log) : observationsOf(stock.surveys[row - 1]),
    }))
    .filter(({ observations }, row) => row === 0 || observations.length > 0)
  const mortality = mortalityGrid(stock, axes, log)
  const covariates = covariateSeries(stock, axes.years, log)
  if (fleets.length === 1 && log.problems.length === 0) {
    const reasons = log.notices
      .filter(({ code }) => code === 'biomass-index')
      .map(({ message }) => ` ${message}`)
    log.refuse({
      code: 'no-survey',
      cause: `This stock has no survey to fit.${reasons.join('')}`,
      remedy: 'Add a survey file.',
    })
  }
  if (log.problems.length > 0) throw new InputError(log.problems)

  if (structure.file !== undefined)
    log.notices.unshift({
      code: 'configuration-used',
      severity: 'info',
      message: `The model's structure comes from the SAM configuration "${structure.file}".`,
    })
  if (choices.fleets?.[CATCH]?.plusGroup && !structure.fleets[CATCH].plusGroup) {
    const message = `${structure.file === undefined ? 'The settings have' : `"${structure.file}" has`} a plus group, but the data say that the oldest age is a true age, so the model has none.`
    log.note({ code: 'plus-group-overruled', severity: 'warning', message, place: stock.catch.source })
  }
  for (const { name, plusAge, source } of surveys) {
    const fleet = fleets.find((each) => each.name === name)
    if (fleet?.ages[1] !== plusAge || fleet.plusGroup || plusAge === structure.ages[1]) continue
    const message = `Age ${plusAge} of survey "${name}" is a plus group in the data, but the model's structure has it as a true age, and is followed. Make it a plus group there, unless that is meant.`
    log.note({ code: 'plus-group-overruled', severity: 'warning', message, place: source })
  }
  const [, lastObserved] = extent(fleets.flatMap(({ observations }) => observations.map(({ year }) => year)))
  if (lastObserved < lastYear) {
    const message = `The tables run to ${lastYear}, but nothing after ${lastObserved} is fitted, so the later years are only projections.`
    log.note({ code: 'years-without-data', severity: 'warning', message })
  }
  if (noSsb)
    log.note({
      code: 'no-ssb',
      severity: 'info',
      message: `There is no SSB, since ${noSsb}. Numbers at age are given instead.`,
    })
  const data = {
    ...axes,
    ...biology,
    structure,
    mortality,
    covariates,
    fleets,
    whyNoSsb: noSsb,
    notices: log.notices,
  }
  checkGroups(structure, fleets, axes.years, noSsb)
  return data
}
