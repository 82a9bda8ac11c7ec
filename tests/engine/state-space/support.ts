import { fitStock } from '@main/engine/inference/fit-stock'
import { modelOf } from '@main/engine/models/model'
import { RandomStream } from '@main/engine/numerics/random'
import { fitSettingsSchema } from '@shared/settings/fit'
import { describeProblem } from '@shared/stock/messages'
import { simulateAssessment } from '../../../scripts/example-assessment'

export const [SPRING, AUTUMN, EGGS] = ['Spring trawl', 'Autumn trawl', 'Egg survey']

/** Ages 1 to 8, with catches to 2024 and a spring survey to 2025. */
export const simulated = (years = 14, seed = 1) => simulateAssessment(years, new RandomStream(seed, 0))

export function withCovariate(stock) {
  const years = [...new Set(stock.mortality.cells.map(({ year }) => year))]
  const values = years.map((year) => ({ year, value: Math.sin(year) }))
  return { ...stock, covariates: { source: { file: 'seals.csv' }, series: [{ name: 'seals', values }] } }
}

const settingsOf = (model, rest) =>
  fitSettingsSchema.parse({ model: { family: 'state-space', ...model }, ...rest })

export const stateSpaceModel = (stock, model = {}) => modelOf(stock, settingsOf(model).model)

export const fit = (stock, model = {}, { profile, ...optimisers } = {}) =>
  fitStock(stock, settingsOf(model, optimisers), { profile })

/** What the user is told, or nothing if the model is accepted. */
export function refusalOf(stock, model) {
  try {
    stateSpaceModel(stock, model)
  } catch (error) {
    if (!error.problems) throw error
    return error.problems.map(describeProblem).join('\n')
  }
}
