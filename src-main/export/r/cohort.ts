/** The settings, tables and results of a cohort fit, for resources/r-export/cohort. */
import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import type { ModelData } from '@main/engine/models/cohort/data/model-data'
import { writePeerTables } from '@main/formats'
import type { CohortSettings } from '@shared/settings/cohort'
import { valueFor } from '@shared/settings/options'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { optionLists, type FamilyExport } from './family-export'
import { RVector, type RValue } from './literal'

function settings({ fix, tieQFrom, leaveOut, ...switches }: CohortSettings, data: ModelData): RValue {
  return {
    surveys: new RVector(data.surveys),
    covariates: new RVector(data.covariates.map(({ name }) => name)),
    mortalityIsKnown: data.mortalityIsKnown,
    ...switches,
    tieQFrom: new RVector(data.surveys.map((name) => valueFor(tieQFrom, name) ?? Infinity)),
    ...optionLists({ fix, leaveOut }),
  }
}

export function cohortExport(stock: Stock, model: CohortSettings): FamilyExport {
  const { data, problems } = applyDataRules(stock)
  if (!data) throw new InputError(problems)
  // Surveys and covariates are numbered in the CSV tables, since R or a spreadsheet could misread their names.
  const numbered = {
    ...data,
    surveys: data.surveys.map((_, survey) => String(survey + 1)),
    covariates: data.covariates.map(({ values }, k) => ({ name: `x${k + 1}`, values })),
  }
  return {
    settingsNote: 'tieQFrom is by survey: that age and all older ones share a q.',
    settings: settings(model, data),
    tables: writePeerTables(numbered, stock),
  }
}
