/** What the process residuals are of, in words. */
import { fleetInWords } from '../settings/structure-text'
import type { ProcessResidual } from './checks'

export function describeProcess({ process, fleet = '', age }: ProcessResidual): string {
  const atAge = age === null ? '' : ` at age ${age}`
  return {
    recruitment: 'recruitment',
    survival: `survival into age ${age ?? ''}`,
    fishing: `fishing mortality${atAge}`,
    mortality: `natural mortality${atAge}`,
    drift: `the drift of ${fleetInWords(fleet)}`,
  }[process]
}
