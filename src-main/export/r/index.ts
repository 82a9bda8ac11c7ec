/**
 * Writes the files of an R export that differ from fit to fit. The template and scripts are in resources/r-export.
 */
import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import type { ModelData } from '@main/engine/models/cohort/data/model-data'
import { writePeerTables } from '@main/formats'
import { textFile } from '@main/formats/writing/long-csv'
import type { Fit } from '@shared/runs/fit/schema'
import type { CohortSettings } from '@shared/settings/cohort'
import { valueFor, listFixed } from '@shared/settings/options'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { rLiteral, RVector, type RValue } from './literal'

function settings({ fix, tieQFrom, leaveOut = [], ...switches }: CohortSettings, data: ModelData): RValue {
  const vector = (values?: number | number[]): RVector | undefined =>
    values === undefined ? undefined : new RVector([values].flat())
  return {
    surveys: new RVector(data.surveys),
    covariates: new RVector(data.covariates.map(({ name }) => name)),
    mortalityIsKnown: data.mortalityIsKnown,
    ...switches,
    tieQFrom: new RVector(data.surveys.map((name) => valueFor(tieQFrom, name) ?? Infinity)),
    fixed: listFixed(fix).map((entry) => ({ ...entry })),
    leaveOut: leaveOut.map(({ survey, year, age, cohort }) => ({
      survey,
      year: vector(year),
      age: vector(age),
      cohort: vector(cohort),
    })),
  }
}

export function writeRFiles({ data: { stock, hash }, result, appVersion }: Fit): SourceFile[] {
  const { data, problems } = applyDataRules(stock)
  if (!data) throw new InputError(problems)
  // Surveys and covariates are numbered in the CSV tables, since R or a spreadsheet could misread their names.
  const numbered = {
    ...data,
    surveys: data.surveys.map((_, survey) => String(survey + 1)),
    covariates: data.covariates.map(({ values }, k) => ({ name: `x${k + 1}`, values })),
  }
  const taufit = {
    stock: stock.simulated ? `${stock.name} (simulated data)` : stock.name,
    version: appVersion,
    dataHash: hash,
    logLik: result.logLik,
    tau: result.tau,
    warnings: new RVector(result.warnings.map(({ message }) => message)),
    estimates: result.estimates.map(({ parameter, name, at, value }) => ({ parameter, name, at, value })),
  }
  return [
    textFile('settings.R', [
      "# The fit's settings. tieQFrom is by survey: that age and all older ones share a q.",
      `model <- ${rLiteral(settings(result.model, data))}`,
    ]),
    textFile('taufit.R', ['# What Taufit found.', `taufit <- ${rLiteral(taufit)}`]),
    ...writePeerTables(numbered, stock).map(({ name, bytes }) => ({ name: `data/${name}`, bytes })),
  ]
}
