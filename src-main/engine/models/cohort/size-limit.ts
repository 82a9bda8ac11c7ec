import { InputError } from '@shared/stock/messages'
import type { Design } from './design'

/** Memory grows with the square of each; these keep it to a few hundred megabytes. */
const MOST_PARAMETERS = 2500
const MOST_COHORT_YEARS_SQUARED = 4e7

export function refuseIfTooLarge({ data, at }: Design): void {
  const parameters = at.count - data.yearCount
  const squares = data.cohorts.reduce((sum, { catches }) => sum + catches.length ** 2, 0)
  if (parameters > MOST_PARAMETERS) {
    throw new InputError({
      code: 'model-too-large',
      cause: `The model would have ${parameters} parameters; the limit is ${MOST_PARAMETERS}.`,
      remedy: 'Use one q for each survey, or fewer surveys, ages or years.',
    })
  }
  if (squares > MOST_COHORT_YEARS_SQUARED) {
    throw new InputError({
      code: 'model-too-large',
      cause: `The squares of the cohorts' lengths in years sum to ${squares}; the limit is ${MOST_COHORT_YEARS_SQUARED}.`,
      remedy: 'Use fewer cohorts or years.',
    })
  }
}
