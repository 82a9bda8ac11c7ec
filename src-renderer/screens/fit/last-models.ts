/** The last model of each family that a stock had. Its draft holds only one, so the window keeps these. */
import type { StockSummary } from '@shared/results/runs'
import { modelChoicesSchema, type ModelChoices } from '@shared/settings/model'
import type { FamilyName } from '@shared/settings/parameters'
import { createGlobalState, useLocalStorage } from '@vueuse/core'
import { familyNameOf } from './families'

type Owner = Pick<StockSummary, 'id' | 'createdAt'>

const useModels = createGlobalState(() =>
  useLocalStorage<Record<string, unknown>>('taufit.models', {}, { shallow: true, deep: false }),
)

/** Another store has other stocks under the same ids. */
const keyOf = ({ id, createdAt }: Owner, family: FamilyName): string => `${id} ${createdAt} ${family}`

export function rememberModel(stock: Owner, model: ModelChoices): void {
  const models = useModels()
  models.value = { ...models.value, [keyOf(stock, familyNameOf(model))]: model }
}

export function lastModel(stock: Owner, family: FamilyName): ModelChoices | undefined {
  return modelChoicesSchema.safeParse(useModels().value[keyOf(stock, family)]).data
}
