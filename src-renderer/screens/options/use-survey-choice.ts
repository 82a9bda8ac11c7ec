import type { FitResult, FittedIndex } from '@shared/results/fit'
import { CATCH } from '@shared/settings/state-space/structure'
import { computed, reactive } from 'vue'

interface SurveyChoice {
  /** The value of the chosen option: a survey's position, or blank for all surveys. */
  position: string
  options: { value: string; label: string }[]
  survey: string | undefined
  isCatch: boolean
  indices: FittedIndex[]
}

/** The choice of one survey of a fit, or of all. A state-space fit's catch can be chosen too, but is not among all. */
export function useSurveyChoice({ fitted, model }: FitResult): SurveyChoice {
  const isCatch = (name?: string): boolean => model.family === 'state-space' && name === CATCH
  const names = [...new Set(fitted.map(({ survey }) => survey))]
  const choice: SurveyChoice = reactive({
    position: '',
    options: [
      { value: '', label: 'All surveys' },
      ...names.map((name, position) => ({
        value: String(position),
        label: isCatch(name) ? 'The catch' : name,
      })),
    ],
    survey: computed(() => (choice.position === '' ? undefined : names[Number(choice.position)])),
    isCatch: computed(() => isCatch(choice.survey)),
    indices: computed(() =>
      fitted.filter(({ survey }) =>
        choice.survey === undefined ? !isCatch(survey) : choice.survey === survey,
      ),
    ),
  })
  return choice
}
