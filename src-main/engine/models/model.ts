/** The one door to the models: their interface, and the list of families. */
import type { ModelChoices } from '@shared/settings/model'
import type { Stock } from '@shared/stock/stock'
import { cohort } from './cohort'
import type { Model, ModelFamily } from './interface'

export type * from './interface'

const FAMILIES = { cohort } satisfies Record<string, ModelFamily>

export function familyOf({
  family = 'cohort',
}: ModelChoices & { family?: keyof typeof FAMILIES }): ModelFamily {
  return FAMILIES[family]
}

/** Throws an InputError if the stock cannot be fitted so. */
export function modelOf(stock: Stock, choices: ModelChoices): Model {
  return familyOf(choices).modelOf(stock, choices)
}
