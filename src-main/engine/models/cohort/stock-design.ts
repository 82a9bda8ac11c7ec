import { resolveModel, type ModelChoices } from '@shared/settings/model'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { applyDataRules } from './data/rules'
import { buildDesign, type Design } from './design'
import type { ModelData } from './data/model-data'

/** Throws an InputError if the stock's data cannot be fitted. */
export function dataToFit(stock: Stock): ModelData {
  const { data, problems } = applyDataRules(stock)
  if (!data) throw new InputError(problems)
  if (data.indices.length > 0) return data
  throw new InputError({
    code: 'no-survey',
    cause: 'This stock has no survey to fit.',
    remedy: 'Add a survey file.',
  })
}

export function designOfStock(stock: Stock, model: ModelChoices): Design {
  const data = dataToFit(stock)
  return buildDesign(data, resolveModel(model, data.mortalityIsKnown))
}
