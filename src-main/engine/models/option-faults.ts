/** Errors about settings that name what the data lack. */
import { labelOf, type SettingProblem } from '@shared/settings/labels'
import { describeOmission, describeRuns, quoted } from '@shared/settings/option-text'
import { omits, type Omission } from '@shared/settings/options'
import { InputError } from '@shared/stock/messages'

export type OptionFault = [key: string, cause: string, remedy: string]

export function refuseOptions(faults: OptionFault[]): void {
  const problems = faults.map(([key, cause, remedy]): SettingProblem => ({
    code: 'model-option',
    cause: `Model setting "${key}": ${cause}`,
    remedy,
    onScreen: { cause: `${labelOf(['model', ...key.split('.')])}: ${cause}` },
  }))
  if (problems.length > 0) throw new InputError(problems)
}

export function* unknownNames(
  key: string,
  kind: string,
  names: string[],
  known: string[],
): Generator<OptionFault> {
  const remedy = known.length > 0 ? `Choose among ${known.map(quoted).join(', ')}.` : 'Remove the setting.'
  for (const name of names)
    if (!known.includes(name)) yield [key, `the fit has no ${kind} ${quoted(name)}.`, remedy]
}

export function* omissionFaults(
  indices: Parameters<typeof omits>[1][],
  omissions: Omission[],
): Generator<OptionFault> {
  const surveys = [...new Set(indices.map(({ survey }) => survey))]
  for (const omission of omissions) {
    const { survey, year, age, cohort } = omission
    if ((survey ?? year ?? age ?? cohort) === undefined) {
      yield ['leaveOut', 'an entry is empty.', 'Give it a survey, year, age or cohort.']
      return
    }
    const faults = [...unknownNames('leaveOut', 'survey', survey === undefined ? [] : [survey], surveys)]
    const own = indices.filter((index) => omits({ survey }, index))
    const owner = survey === undefined ? 'the surveys have' : `${quoted(survey)} has`
    for (const key of faults.length > 0 ? [] : (['year', 'age', 'cohort'] as const)) {
      const known = new Set(own.map((index) => index[key]))
      const unknown = [omission[key] ?? []].flat().filter((value) => !known.has(value))
      if (unknown.length === 0) continue
      const remedy = `Choose among ${describeRuns([...known])}.`
      faults.push(['leaveOut', `${owner} no usable index for ${key} ${describeRuns(unknown)}.`, remedy])
    }
    if (faults.length === 0 && !own.some((index) => omits(omission, index))) {
      faults.push([
        'leaveOut',
        `there is no usable index for ${describeOmission(omission)}.`,
        'Remove that entry.',
      ])
    }
    yield* faults
  }
}
