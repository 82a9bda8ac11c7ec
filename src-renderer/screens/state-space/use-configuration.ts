import type { StateSpaceChoices } from '@shared/settings/state-space/settings'
import type { Problem } from '@shared/stock/messages'
import type { Configuration, Stock } from '@shared/stock/stock'
import { shallowRef, type Ref, type ShallowRef } from 'vue'
import { problemsOf } from '../../composables/problems'
import { withConfiguration, withDefaultStructure } from './structure-source'

/** A configuration that was chosen and cannot be used as it is. The settings stay as they were meanwhile. */
export interface Refusal {
  file: string
  problems: Problem[]
  offer: Offer
}

export interface Offer {
  label: string
  take: () => void
}

export const isUnsupported = (problems: Problem[]): boolean =>
  problems.every(({ code }) => code === 'unsupported-configuration')

/** The ways to change where the structure comes from. */
export function useConfiguration(
  choices: Ref<StateSpaceChoices>,
  stock: () => Stock,
): {
  use: (configuration: Configuration) => void
  goOnWithout: (configuration: Configuration) => Offer
  useDefault: Offer
  refusal: ShallowRef<Refusal | undefined>
} {
  const refusal = shallowRef<Refusal>()
  const offer = (label: string, changed: () => StateSpaceChoices): Offer => ({
    label,
    take: () => {
      choices.value = changed()
      refusal.value = undefined
    },
  })
  const useDefault = offer('Use the default structure', () => withDefaultStructure(choices.value, stock()))
  const goOnWithout = (configuration: Configuration): Offer =>
    offer('Go on without it', () => withConfiguration(choices.value, stock(), configuration, true))

  function use(configuration: Configuration): void {
    try {
      choices.value = withConfiguration(choices.value, stock(), configuration, false)
    } catch (error) {
      const problems = problemsOf(error)
      const way = isUnsupported(problems) ? goOnWithout(configuration) : useDefault
      refusal.value = { file: configuration.file, problems, offer: way }
    }
  }

  return { use, goOnWithout, useDefault, refusal }
}
