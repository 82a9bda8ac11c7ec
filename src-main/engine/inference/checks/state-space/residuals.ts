/** The one-step-ahead and process residuals, judged against those of data simulated from the fit. */
import { fixed } from '@shared/numbers'
import type { ProcessResidual, StateSpaceChecks } from '@shared/results/checks'
import { describeProcess } from '@shared/results/processes'
import { CATCH } from '@shared/settings/state-space/structure'
import { fleetInWords } from '@shared/settings/structure-text'
import type { AssessmentResiduals, Observation, Residuals } from '../../../models/model'
import { highest } from '../context'
import { groupIndices, momentsOf, offsetOf, offsets, persistence, type Moments } from '../residual-statistics'
import { judge, judgeResiduals, type ResidualChecks, type Test } from '../residuals'
import type { AssessmentContext } from './refit'

export function checkOneStepResiduals(
  { model }: AssessmentContext,
  real: AssessmentResiduals,
  simulated: AssessmentResiduals[],
): ResidualChecks & Pick<StateSpaceChecks, 'oneStepResiduals'> {
  const { fleets } = model
  const isPredicted = (_: unknown, o: number): boolean => real.oneStep[o].isPredicted
  const observations = model.observations().filter(isPredicted)
  const valuesOf = ({ oneStep }: AssessmentResiduals): Residuals => {
    const values = oneStep.filter(isPredicted).map(({ residual }) => residual)
    return { plain: values, withYearEffects: values }
  }
  const own = valuesOf(real)
  const names = fleets.map(({ name }) => name)
  return {
    ...judgeResiduals({
      observations,
      surveys: names,
      hasAges: (survey) => fleets[survey].hasAges,
      real: own,
      simulated: simulated.map(valuesOf),
      words: {
        noun: 'fleet',
        unit: 'SD',
        expectedSpread: 'the expected size',
        nameOf: fleetInWords,
        placeOf: ({ survey, age }) => (fleets[survey].hasAges ? `at age ${age} ` : ''),
        drift: (name) =>
          name === CATCH ? 'its reporting may have changed' : 'catchability may have drifted',
        steadyYears:
          'No fleet reads high or low, in single years or for years on end, beyond what the model allows.',
        evenSpread: 'The residuals of each fleet are as large as expected, early and late.',
        hints: { years: false, ages: false, spread: 'Its precision may have changed.' },
      },
    }),
    oneStepResiduals: observations.map(({ survey, year, age }, o) => {
      const { number, name, hasAges } = fleets[survey]
      return { fleet: number, name, year, age: hasAges ? age : null, residual: own.plain[o] }
    }),
  }
}

/**
 * Recruitment and F are listed but not judged: simulated data keep their real course, and so would share any pattern.
 */
export function checkProcessResiduals(
  { process: real }: AssessmentResiduals,
  simulated: AssessmentResiduals[],
): StateSpaceChecks['processResiduals'] {
  const grouping = (kind: ProcessResidual['process'], keyOf: (one: Observation) => number) => {
    const isOwn = ({ process }: ProcessResidual): boolean => process === kind
    const places = real.filter(isOwn).map(({ year, age }) => ({ survey: 0, year, age: age ?? 0, cohort: 0 }))
    const groups = groupIndices(places, keyOf)
    return (all: ProcessResidual[]): Moments[] =>
      momentsOf(
        groups,
        all.filter(isOwn).map(({ residual }) => residual),
      )
  }
  const survivalOff = (key: 'year' | 'age'): Test<ProcessResidual[]> => {
    const groupsOf = grouping('survival', (one) => one[key])
    return {
      statistic: (all) => offsets(groupsOf(all)),
      fault: (all) => {
        const { key: worst, mean } = highest(groupsOf(all), offsetOf)
        const where =
          key === 'year'
            ? `in whole years, most of all into ${worst}`
            : `at some ages, most of all into age ${worst}`
        return `Survival departs from the model ${where}, when ${mean > 0 ? 'more' : 'fewer'} fish arrive than expected (mean ${fixed(mean, 1)} SD).`
      },
    }
  }
  const largest = (all: ProcessResidual[]): ProcessResidual =>
    highest(
      all.filter(({ process }) => process !== 'recruitment' && process !== 'fishing'),
      ({ residual }) => Math.abs(residual),
    )
  const mortalityByYear = grouping('mortality', ({ year }) => year)
  const tests: Record<string, Test<ProcessResidual[]>> = {
    years: survivalOff('year'),
    ages: survivalOff('age'),
    jump: {
      statistic: (all) => Math.abs(largest(all).residual),
      fault: (all) => {
        const one = largest(all)
        return `There is a jump of ${fixed(one.residual, 1)} SD in ${describeProcess(one)} in ${one.year}, where the model expects gradual change.`
      },
    },
    ...(real.some(({ process }) => process === 'mortality') && {
      persistence: {
        statistic: (all) => persistence(mortalityByYear(all)),
        fault: () => 'The deviations of natural mortality stay high or low for longer than the model allows.',
      },
    }),
  }
  const others = simulated.map(({ process }) => process)
  const clean = 'The stock changes from year to year as the model expects, with no sudden jump.'
  return { ...judge(tests, real, others, clean), residuals: real }
}
