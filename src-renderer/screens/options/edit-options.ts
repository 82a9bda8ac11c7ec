/**
 * Edits a model's options (fixed values, ties and omissions), keeping those that remain consistent with each other.
 */
import { listed } from '@shared/numbers'
import type { FittedIndex } from '@shared/results/fit'
import { resolveCohort, type CohortChoices, type CohortSettings } from '@shared/settings/cohort'
import { describeFixed, describeOmission, describeTies } from '@shared/settings/option-text'
import {
  listFixed,
  omits,
  toFix,
  valueFor,
  type FixedValue,
  type ModelOptions,
  type Omission,
} from '@shared/settings/options'
import { PARAMETERS, type ParameterName } from '@shared/settings/parameters'

export interface OptionRow<Choices> {
  kind: 'Fixed' | 'Tied' | 'Left out'
  text: string
  /** The choices with this row removed. */
  without: Choices
}

/** An option that has become empty is dropped, so that the settings equal those that never had it. */
function withOption<Choices extends ModelOptions, Key extends keyof ModelOptions>(
  choices: Choices,
  key: Key,
  value: ModelOptions[Key],
): Choices {
  const isEmpty = typeof value !== 'number' && Object.keys(value ?? {}).length === 0
  const others = Object.entries(choices).filter(([name]) => name !== key)
  return { ...Object.fromEntries(others), ...(!isEmpty && { [key]: value }) } as Choices
}

function withFixed<Choices extends ModelOptions>(choices: Choices, list: FixedValue[]): Choices {
  return withOption(choices, 'fix', toFix(list))
}

export function freeing<Choices extends ModelOptions>(
  choices: Choices,
  isFreed: (fixed: FixedValue) => boolean,
): Choices {
  return withFixed(
    choices,
    listFixed(choices.fix).filter((fixed) => !isFreed(fixed)),
  )
}

function namedTies({ tieQFrom }: ModelOptions, except?: string): [string, number][] {
  return typeof tieQFrom === 'object' ? Object.entries(tieQFrom).filter(([name]) => name !== except) : []
}

/** For a fixed q, the age from which its survey's ages share one q. Infinity if they are not tied. */
function tiedFrom({ tieQFrom }: ModelOptions, { parameter, name = '' }: FixedValue): number {
  return (parameter === 'q' ? valueFor(tieQFrom, name) : undefined) ?? Infinity
}

/** Whether two fixed values apply to any of the same parameters. */
function overlap(choices: ModelOptions, a: FixedValue, b: FixedValue): boolean {
  const from = tiedFrom(choices, a)
  return (
    a.parameter === b.parameter &&
    (a.name === undefined || b.name === undefined || a.name === b.name) &&
    (a.at === undefined || b.at === undefined || Math.min(a.at, from) === Math.min(b.at, from))
  )
}

/** Where several values fix the same parameter, keeps only the first. */
function withoutOverlaps(choices: ModelOptions, list: FixedValue[]): FixedValue[] {
  return list.filter((one, k) => !list.slice(0, k).some((earlier) => overlap(choices, earlier, one)))
}

/**
 * Fixes a value, replacing any earlier one for the same parameter. If the earlier one covered all surveys or ages,
 * it is kept for the others, which `parameters` lists.
 */
export function addFixed<Choices extends ModelOptions>(
  choices: Choices,
  added: FixedValue,
  parameters: FixedValue[] = [],
): Choices {
  const kept = listFixed(choices.fix).flatMap((fixed) => {
    if (!overlap(choices, fixed, added)) return [fixed]
    return parameters
      .filter((one) => overlap(choices, one, fixed) && !overlap(choices, one, added))
      .map((one) => ({ ...one, value: fixed.value }))
  })
  return withFixed(choices, [...withoutOverlaps(choices, kept), added])
}

/** A covariate is out of the model while its β is fixed at 0. */
export function switchCovariate<Choices extends ModelOptions>(
  choices: Choices,
  name: string,
  isUsed: boolean,
): Choices {
  return isUsed
    ? freeing(choices, (fixed) => fixed.parameter === 'beta' && fixed.name === name)
    : addFixed(choices, { parameter: 'beta', name, value: 0 })
}

/**
 * Ties q from `age` up, in one survey or, without `survey`, in all. If one survey's tie replaces a tie for all, the
 * rest of `surveys` keep the old one.
 */
export function addTie<Choices extends ModelOptions>(
  choices: Choices,
  survey: string | undefined,
  age: number,
  surveys: string[],
): Choices {
  const { tieQFrom } = choices
  const others =
    typeof tieQFrom === 'number'
      ? surveys.map((name): [string, number] => [name, tieQFrom])
      : namedTies(choices, survey)
  const ties = survey === undefined ? age : Object.fromEntries([...others, [survey, age]])
  const tied = withOption(choices, 'tieQFrom', ties)
  return withFixed(tied, withoutOverlaps(tied, listFixed(tied.fix)))
}

/**
 * Leaves indices out. If a survey, age or cohort then has none of its `indices` left, its fixed values and ties are
 * removed too.
 */
export function addOmission<Choices extends ModelOptions>(
  choices: Choices,
  omission: Omission,
  indices: FittedIndex[],
): Choices {
  const left = indices.filter((index) => !omits(omission, index))
  const loses = (has: (index: FittedIndex) => boolean): boolean => indices.some(has) && !left.some(has)
  const freed = freeing(
    { ...choices, leaveOut: [...(choices.leaveOut ?? []), omission] },
    ({ parameter, name, at }) =>
      PARAMETERS[parameter].per === 'cohort'
        ? loses(({ cohort }) => cohort === at)
        : PARAMETERS[parameter].per !== 'covariate' &&
          loses(({ survey, age }) => survey === name && (at ?? age) === age),
  )
  const { tieQFrom } = choices
  const holds = (from: number, name?: string): boolean =>
    !loses(({ survey, age }) => (name ?? survey) === survey && age >= from)
  if (typeof tieQFrom === 'number') return holds(tieQFrom) ? freed : withOption(freed, 'tieQFrom', undefined)
  const ties = namedTies(choices).filter(([name, from]) => holds(from, name))
  return withOption(freed, 'tieQFrom', Object.fromEntries(ties))
}

/** Drops the options that lose their meaning when this setting is switched. */
export function beforeSwitching(choices: CohortChoices, key: keyof CohortSettings): CohortChoices {
  const freed = freeing(
    choices,
    ({ parameter, name, at }) =>
      (key === 'estimateM' && parameter === 'M') ||
      (key === 'ar1' && parameter === 'rho') ||
      (key === 'yearEffects' && parameter === 'omega') ||
      (key === 'anchor' && parameter === 'size') ||
      (key === 'sigma' && parameter === 'sigma' && name !== undefined) ||
      (key === 'catchability' && parameter === 'q' && at !== undefined),
  )
  return key === 'catchability' ? withOption(freed, 'tieQFrom', undefined) : freed
}

/** Goes to a preset's settings, and keeps every option that means the same under them. */
export function withPreset(
  choices: CohortChoices,
  preset: CohortChoices['preset'],
  mortalityIsKnown: boolean,
): CohortChoices {
  const { fix, tieQFrom, leaveOut } = choices
  const options = {
    ...(fix && { fix }),
    ...(tieQFrom !== undefined && { tieQFrom }),
    ...(leaveOut && { leaveOut }),
  }
  const next: CohortChoices = { ...(preset && { preset }), ...options }
  const [before, after] = [choices, next].map((one) => resolveCohort(one, mortalityIsKnown))
  return (Object.keys(after) as (keyof CohortSettings)[])
    .filter((key) => before[key] !== after[key])
    .reduce(beforeSwitching, next)
}

/** Fixing one of these turns its setting on by itself, and freeing it must not turn that off. */
const SWITCHED_ON_BY: Partial<Record<ParameterName, object>> = { rho: { ar1: true }, rhoAge: { byAge: true } }

export function optionRows<Choices extends ModelOptions>(choices: Choices): OptionRow<Choices>[] {
  const { fix, tieQFrom, leaveOut = [] } = choices
  const fixed = listFixed(fix)
  const tiedNames = typeof tieQFrom === 'object' ? Object.keys(tieQFrom) : ['']
  return [
    ...fixed.map((one, k): OptionRow<Choices> => ({
      kind: 'Fixed',
      text: `${describeFixed(one)}${(one.at ?? -Infinity) >= tiedFrom(choices, one) ? ' (and the ages tied to it)' : ''}`,
      without: withFixed({ ...SWITCHED_ON_BY[one.parameter], ...choices }, fixed.toSpliced(k, 1)),
    })),
    ...describeTies(tieQFrom).map((text, k): OptionRow<Choices> => ({
      kind: 'Tied',
      text: `q ${text}`,
      without: withOption(choices, 'tieQFrom', Object.fromEntries(namedTies(choices, tiedNames[k]))),
    })),
    ...leaveOut.map((one, k): OptionRow<Choices> => ({
      kind: 'Left out',
      text: describeOmission(one),
      without: withOption(choices, 'leaveOut', leaveOut.toSpliced(k, 1)),
    })),
  ]
}

/**
 * Describes the fixed values and ties that an edit removes or replaces, as in "removes ρ = 0.5". Empty if there are
 * none.
 */
export function describeRemoval(before: ModelOptions, after: ModelOptions): string {
  const [had, has] = [before, after].map((choices) =>
    optionRows(choices).flatMap(({ kind, text }) =>
      kind === 'Left out' ? [] : `the ${kind.toLowerCase()} ${text}`,
    ),
  )
  const [gone, come] = [had.filter((text) => !has.includes(text)), has.filter((text) => !had.includes(text))]
  if (gone.length === 0) return ''
  return come.length > 0 ? `replaces ${listed(gone)} with ${listed(come)}` : `removes ${listed(gone)}`
}
