/** The settings, tables and results of a state-space fit, for resources/r-export/state-space. */
import { applyDataRules, type Assessment } from '@main/engine/models/state-space/data/rules'
import { WIDE_PRIOR_SD } from '@main/engine/models/state-space/equations/equations'
import { StateSpaceModel } from '@main/engine/models/state-space/model'
import { csvFile, textFile } from '@main/formats/writing/long-csv'
import type { FitResult, YearEstimate } from '@shared/results/fit'
import type { StateSpaceSettings } from '@shared/settings/state-space/settings'
import { CATCH, type Groups } from '@shared/settings/state-space/structure'
import { writeSamConfiguration } from '@shared/settings/state-space/write-sam'
import type { SourceFile } from '@shared/stock/loading'
import { BIOLOGY_TABLES, type Stock } from '@shared/stock/stock'
import { optionLists, type FamilyExport } from './family-export'
import { RVector, type RValue } from './literal'

const groups = (byAge: Groups): RVector => new RVector(byAge.map((group) => group ?? NaN))

const isChosen = (setting: boolean | string[], name: string): boolean =>
  typeof setting === 'boolean' ? setting : setting.includes(name)

function settings(model: StateSpaceSettings, data: Assessment, stock: Stock): RValue {
  const { structure } = data
  const { unseenAges, typicalLogN } = new StateSpaceModel(stock, model).design
  return {
    deviations: model.deviations,
    ar1: model.ar1,
    byAge: model.byAge,
    varyingAges: new RVector(model.varyingAges),
    estimateM: model.estimateM,
    mPriorSd: model.mPriorSd,
    covariates: new RVector(data.covariates.map(({ name }) => name)),
    fGroups: groups(structure.fGroups),
    fSdGroups: groups(structure.fSdGroups),
    fCorrelation: structure.fCorrelation,
    nSdGroups: groups(structure.nSdGroups),
    recruitment: structure.recruitment,
    recruitmentBreaks: new RVector(structure.recruitmentBreaks),
    catchScaling: structure.catchScaling.map((one) => ({ year: one.year, groups: groups(one.groups) })),
    meanFAges: new RVector(structure.meanFAges),
    fleets: data.fleets.map((fleet) => ({
      name: fleet.name,
      hasAges: fleet.hasAges,
      measures: fleet.hasAges ? NaN : fleet.measures,
      lastAge: fleet.ages[1],
      plusGroup: fleet.plusGroup,
      qGroups: groups(fleet.qGroups),
      powerGroups: groups(fleet.powerGroups),
      sigmaGroups: groups(fleet.sigmaGroups),
      errors: fleet.errors,
      distanceGroups: groups(fleet.distanceGroups),
      yearEffects: fleet.name === CATCH ? model.catchYearEffects : isChosen(model.yearEffects, fleet.name),
      drift: fleet.name === CATCH ? model.catchDrift : isChosen(model.drift, fleet.name),
    })),
    widePrior: {
      ages: new RVector(unseenAges),
      logN: new RVector(unseenAges.map((age) => typicalLogN[age - data.ages[0]])),
      sd: WIDE_PRIOR_SD,
    },
    ...optionLists(model),
  }
}

/** Fleets and covariates are numbered, since R or a spreadsheet could misread their names. */
function tables(data: Assessment): SourceFile[] {
  const { years, ages, fleets, covariates } = data
  const observations = fleets.flatMap(({ observations }, row) =>
    observations.map(({ year, age, timing, value }) => [row + 1, year, age, timing, value]),
  )
  const biology = BIOLOGY_TABLES.filter((name) => data[name])
  const grids = [data.mortality, ...biology.map((name) => data[name] ?? [])]
  const known = years.flatMap((year, t) =>
    ages.map((age, a) => [year, age, ...grids.map((grid) => grid[t][a])]),
  )
  const files = [
    csvFile('observations.csv', ['fleet', 'year', 'age', 'timing', 'value'], observations),
    csvFile('known.csv', ['year', 'age', 'm', ...biology], known),
  ]
  if (covariates.length === 0) return files
  const rows = years.map((year, t) => [year, ...covariates.map(({ values }) => values[t])])
  return [...files, csvFile('covariates.csv', ['year', ...covariates.map((_, k) => `x${k + 1}`)], rows)]
}

export function stateSpaceExport(stock: Stock, model: StateSpaceSettings, result: FitResult): FamilyExport {
  const data = applyDataRules(stock, model.structure)
  const byYear = (series: YearEstimate[] = []): RVector => new RVector(series.map(({ estimate }) => estimate))
  const byCell = (cells: { value: number }[]): RVector => new RVector(cells.map(({ value }) => value))
  return {
    settingsNote:
      'Groups are by age: equal numbers share a parameter, and NA has none.\n' +
      '# widePrior is on the first log numbers of cohorts that are never seen.',
    settings: settings(model, data, stock),
    tables: tables(data),
    results: {
      series: { ssb: byYear(result.ssb), meanF: byYear(result.meanF), recruits: byYear(result.recruits) },
      epsilon: new RVector(data.years.map((year) => result.epsilon[year])),
      numbers: byCell(result.numbers),
      fishingMortality: byCell(result.fishingMortality),
    },
    otherFiles: [textFile('sam.cfg', [writeSamConfiguration(model.structure, stock).trimEnd()])],
  }
}
