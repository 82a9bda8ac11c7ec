/** The families of model as the screens offer them, and the one that a new stock opens with. */
import { extent } from '@shared/numbers'
import type { ModelChoices } from '@shared/settings/model'
import type { FamilyName } from '@shared/settings/parameters'
import { agesOf } from '@shared/settings/state-space/defaults'
import { savedModel } from '@shared/settings/state-space/settings'
import type { Stock } from '@shared/stock/stock'

export const FAMILIES: Record<FamilyName, { label: string; purpose: string; model: ModelChoices }> = {
  'state-space': {
    label: 'State-space model',
    purpose: 'A working group’s assessment, as in SAM, with SSB and F. It weighs rival explanations.',
    model: { family: 'state-space' },
  },
  cohort: {
    label: 'Cohort model',
    purpose: 'The paper’s: it needs less data, and takes the catch as exact.',
    model: {},
  },
}

export const familyNameOf = ({ family }: ModelChoices): FamilyName => family ?? 'cohort'

function hasPositiveMortality(stock: Stock): boolean {
  const { mortality } = stock
  if (mortality === null || typeof mortality === 'number') return (mortality ?? 0) > 0
  const [first, last] = extent(stock.catch.cells.map(({ year }) => year))
  const byAge = Map.groupBy(mortality.cells, ({ age }) => age)
  return agesOf(stock).every((age) =>
    byAge.get(age)?.every(({ year, value }) => value === null || value > 0 || year < first || year > last),
  )
}

/** Why the state-space model is not on offer, if so. Lesser faults are left for its fit to name. */
export function whyNoStateSpace(stock: Stock): string | undefined {
  const surveys = stock.surveys.filter(({ leftOut }) => leftOut === undefined)
  const tables = [stock.catch, ...surveys.filter(({ biomass }) => !biomass)]
  if (tables.some(({ axis }) => axis === 'cohort')) return 'It needs data by age, and these are by cohort.'
  if (agesOf(stock).length < 2) return 'It needs catches at two ages or more.'
  if (!stock.catch.cells.some(({ value }) => (value ?? 0) > 0))
    return 'It needs catches, and these are all 0.'
  if (surveys.length === 0) return 'It needs a survey. Add one on the Data tab.'
  if (hasPositiveMortality(stock)) return undefined
  return 'It needs a known natural mortality, above 0 at every age. Give one on the Data tab.'
}

/** For a stock that has no draft. The state-space model takes the stock's SAM configuration by itself. */
export function openingModel(stock: Stock): ModelChoices {
  // A fit that was saved in R is first repeated as it stands, to show that it is reproduced.
  if (stock.savedFit && !whyNoStateSpace(stock)) return savedModel(stock.savedFit)
  return FAMILIES[whyNoStateSpace(stock) ? 'cohort' : 'state-space'].model
}
