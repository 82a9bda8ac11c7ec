/** What a state-space fit adds to the assessment, read from the parameters that it has. */
import type { StateSpaceResult } from '../../../../results/fit'
import type { Estimate } from '../../../../results/estimates'
import type { ParameterName } from '../../../../settings/parameters'
import { CATCH } from '../../../../settings/state-space/structure'
import type { StateSpaceFit } from '../../schema'
import { fittedFleets } from './fleets'

export function estimateOf({ estimates }: StateSpaceResult, name: ParameterName): Estimate | undefined {
  return estimates.find(({ parameter }) => parameter === name)
}

export function fleetsWith({ estimates }: StateSpaceResult, wanted: ParameterName): string[] {
  return estimates.flatMap(({ parameter, name = '' }) => (parameter === wanted ? name : []))
}

/** The other things that can look like varying mortality: those that the fit allows for, and those that it does not. */
export function rivalsOf(fit: StateSpaceFit): { allowed: string[]; lacking: string[] } {
  const { result } = fit
  const surveys = fittedFleets(fit).filter(({ name }) => name !== CATCH)
  const yearsOf = (observations: { year: number }[]): number =>
    new Set(observations.map(({ year }) => year)).size
  const allowed: string[] = []
  const lacking: string[] = []
  const ofSurveys = (words: string, parameter: ParameterName, able: typeof surveys): void => {
    const count = fleetsWith(result, parameter).filter((name) => name !== CATCH).length
    if (count > 0) allowed.push(`${words} in ${count < able.length ? 'some' : 'the'} surveys`)
    if (count < able.length) lacking.push(`${words} in ${count > 0 ? 'the other surveys' : 'the surveys'}`)
  }
  ofSurveys(
    'year effects',
    'omega',
    surveys.filter(({ observations }) => yearsOf(observations) < observations.length),
  )
  ofSurveys(
    'drift',
    'eta',
    surveys.filter(({ observations }) => yearsOf(observations) > 1),
  )
  if (fleetsWith(result, 'omega').includes(CATCH)) allowed.push('year effects in the catch')
  const listOf = (has: boolean): string[] => (has ? allowed : lacking)
  listOf(fleetsWith(result, 'eta').includes(CATCH)).push('drift in the reporting of catch')
  listOf(result.model.estimateM).push('a wrong level of mortality')
  return { allowed, lacking }
}
