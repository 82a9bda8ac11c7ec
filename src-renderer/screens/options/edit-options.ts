/** Adding to and taking from a model's options, so that what is left never contradicts itself. */
import type { ModelChoices, ModelSettings } from '@shared/settings/model'
import {
  describeFixed,
  describeOmission,
  describeTies,
  listFixed,
  type FixedValue,
} from '@shared/settings/option-text'
import { valueFor, type Fix, type ModelOptions, type Omission } from '@shared/settings/options'

export interface OptionRow {
  kind: 'Fixed' | 'Tied' | 'Left out'
  text: string
  /** The choices with this row removed. */
  without: ModelChoices
}

/** An option that has become empty is dropped, so that the settings equal those that never had it. */
function withOption<Key extends keyof ModelOptions>(
  choices: ModelChoices,
  key: Key,
  value: ModelOptions[Key],
): ModelChoices {
  const isEmpty = typeof value !== 'number' && Object.keys(value ?? {}).length === 0
  const others = Object.entries(choices).filter(([name]) => name !== key)
  return { ...Object.fromEntries(others), ...(!isEmpty && { [key]: value }) }
}

function withFixed(choices: ModelChoices, list: FixedValue[]): ModelChoices {
  const entries = [...Map.groupBy(list, ({ parameter }) => parameter)].map(
    ([parameter, all]): [string, unknown] => {
      if (parameter === 'q')
        return [
          parameter,
          all.map(({ name, at, value }) => ({ survey: name, ...(at !== undefined && { age: at }), value })),
        ]
      if (parameter === 'size') return [parameter, all.map(({ at, value }) => ({ cohort: at, value }))]
      return [
        parameter,
        all[0].name === undefined
          ? all[0].value
          : Object.fromEntries(all.map(({ name = '', value }) => [name, value])),
      ]
    },
  )
  return withOption(choices, 'fix', Object.fromEntries(entries) as Fix)
}

function freeing(choices: ModelChoices, isFreed: (fixed: FixedValue) => boolean): ModelChoices {
  return withFixed(
    choices,
    listFixed(choices.fix).filter((fixed) => !isFreed(fixed)),
  )
}

function namedTies({ tieQFrom }: ModelChoices, except: string): [string, number][] {
  return typeof tieQFrom === 'object' ? Object.entries(tieQFrom).filter(([name]) => name !== except) : []
}

/** It replaces any value that was fixed for the same parameter. */
export function addFixed(choices: ModelChoices, added: FixedValue): ModelChoices {
  const tiedFrom =
    (added.parameter === 'q' ? valueFor(choices.tieQFrom, added.name ?? '') : undefined) ?? Infinity
  const overlaps = ({ parameter, name, at }: FixedValue): boolean =>
    parameter === added.parameter &&
    (name === undefined || added.name === undefined || name === added.name) &&
    (at === undefined || added.at === undefined || Math.min(at, tiedFrom) === Math.min(added.at, tiedFrom))
  return withFixed(choices, [...listFixed(choices.fix).filter((fixed) => !overlaps(fixed)), added])
}

/** A covariate is out of the model while its β is fixed at 0. */
export function switchCovariate(choices: ModelChoices, name: string, isUsed: boolean): ModelChoices {
  return isUsed
    ? freeing(choices, (fixed) => fixed.parameter === 'beta' && fixed.name === name)
    : addFixed(choices, { parameter: 'beta', name, value: 0 })
}

/** Without a `survey` it is for all. A tie for all surveys lives on in the others, which are `surveys`. */
export function addTie(
  choices: ModelChoices,
  survey: string | undefined,
  age: number,
  surveys: string[],
): ModelChoices {
  if (survey === undefined) return withOption(choices, 'tieQFrom', age)
  const { tieQFrom } = choices
  const others =
    typeof tieQFrom === 'number'
      ? surveys.map((name): [string, number] => [name, tieQFrom])
      : namedTies(choices, survey)
  return withOption(choices, 'tieQFrom', Object.fromEntries([...others, [survey, age]]))
}

/** A survey that goes whole takes its fixed and tied parameters with it. */
export function addOmission(choices: ModelChoices, omission: Omission): ModelChoices {
  const added = { ...choices, leaveOut: [...(choices.leaveOut ?? []), omission] }
  const { survey, year, age, cohort } = omission
  if (survey === undefined || (year ?? age ?? cohort) !== undefined) return added
  const freed = freeing(added, ({ parameter, name }) => parameter !== 'beta' && name === survey)
  return typeof freed.tieQFrom === 'object'
    ? withOption(freed, 'tieQFrom', Object.fromEntries(namedTies(freed, survey)))
    : freed
}

/** Drops the options that lose their meaning when this setting is switched. */
export function beforeSwitching(choices: ModelChoices, key: keyof ModelSettings): ModelChoices {
  const freed = freeing(
    choices,
    ({ parameter, name, at }) =>
      (key === 'estimateM' && parameter === 'M') ||
      (key === 'ar1' && parameter === 'rho') ||
      (key === 'yearEffects' && parameter === 'omega') ||
      (key === 'sigma' && parameter === 'sigma' && name !== undefined) ||
      (key === 'catchability' && parameter === 'q' && at !== undefined),
  )
  return key === 'catchability' ? withOption(freed, 'tieQFrom', undefined) : freed
}

export function optionRows(choices: ModelChoices): OptionRow[] {
  const { fix, tieQFrom, leaveOut = [] } = choices
  const fixed = listFixed(fix)
  const tiedNames = typeof tieQFrom === 'object' ? Object.keys(tieQFrom) : ['']
  return [
    ...fixed.map((one, k): OptionRow => ({
      kind: 'Fixed',
      text: describeFixed(one),
      without: withFixed(choices, fixed.toSpliced(k, 1)),
    })),
    ...describeTies(tieQFrom).map((text, k): OptionRow => ({
      kind: 'Tied',
      text: `q ${text}`,
      without: withOption(choices, 'tieQFrom', Object.fromEntries(namedTies(choices, tiedNames[k]))),
    })),
    ...leaveOut.map((one, k): OptionRow => ({
      kind: 'Left out',
      text: describeOmission(one),
      without: withOption(choices, 'leaveOut', leaveOut.toSpliced(k, 1)),
    })),
  ]
}
