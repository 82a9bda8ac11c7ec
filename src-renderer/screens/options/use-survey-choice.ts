import type { FitResult, FittedIndex } from '@shared/results/fit'
import { computed, reactive } from 'vue'

interface SurveyChoice {
  /** The value of the chosen option: a survey's position, or blank for all surveys. */
  position: string
  options: { value: string; label: string }[]
  survey: string | undefined
  indices: FittedIndex[]
}

/** The choice of one survey of a fit, or of all. */
export function useSurveyChoice({ fitted }: FitResult): SurveyChoice {
  const names = [...new Set(fitted.map(({ survey }) => survey))]
  const choice: SurveyChoice = reactive({
    position: '',
    options: [
      { value: '', label: 'All surveys' },
      ...names.map((label, position) => ({ value: String(position), label })),
    ],
    survey: computed(() => (choice.position === '' ? undefined : names[Number(choice.position)])),
    indices: computed(() => fitted.filter(({ survey }) => (choice.survey ?? survey) === survey)),
  })
  return choice
}
