/** The form for what the state-space model adds to an assessment: its fields, and how they edit the choices. */
import { listed } from '@shared/numbers'
import { STATE_SPACE_LABELS } from '@shared/settings/labels'
import type { FixedValue } from '@shared/settings/options'
import {
  resolveAdditions,
  type Additions,
  type StateSpaceChoices,
} from '@shared/settings/state-space/settings'
import { CATCH } from '@shared/settings/state-space/structure'
import { freeing } from '../options/edit-options'
import { isSame } from '../settings/is-same'

type KeyOf<Value> = { [Key in keyof Additions]: Additions[Key] extends Value ? Key : never }[keyof Additions]

export type AdditionField = {
  help: string
  /** Whether it has anything to act on. */
  applies?: (model: Additions) => boolean
  /** The fixed values that lose their meaning, or would overrule it, when it is set to `value`. */
  frees?: (fixed: FixedValue, value: unknown) => boolean
} & (
  | { kind: 'switch'; key: KeyOf<boolean> }
  | { kind: 'deviations'; key: 'deviations' }
  | { kind: 'surveys'; key: 'yearEffects' | 'drift' }
  | { kind: 'sd'; key: 'mPriorSd' }
)

const varies = ({ deviations }: Additions): boolean => deviations !== 'none'

export const MORTALITY_FIELDS: AdditionField[] = [
  {
    kind: 'deviations',
    key: 'deviations',
    help: 'Proportional ones keep mortality above 0.',
    frees: ({ parameter }, value) => value === 'none' && ['tau', 'rho', 'rhoAge'].includes(parameter),
  },
  {
    kind: 'switch',
    key: 'ar1',
    help: 'A year of high mortality may tend to follow another.',
    applies: varies,
    frees: ({ parameter }) => parameter === 'rho',
  },
  {
    kind: 'switch',
    key: 'byAge',
    help: 'Neighbouring ages are correlated. It is slower to fit.',
    applies: varies,
    frees: ({ parameter }) => parameter === 'rhoAge',
  },
]

export const RIVAL_FIELDS: AdditionField[] = [
  {
    kind: 'surveys',
    key: 'yearEffects',
    help: 'A survey may run high or low at all ages in a year.',
    frees: ({ parameter, name }) => parameter === 'omega' && name !== CATCH,
  },
  {
    kind: 'surveys',
    key: 'drift',
    help: 'A survey’s catchability may wander over the years.',
    frees: ({ parameter, name }) => parameter === 'eta' && name !== CATCH,
  },
  {
    kind: 'switch',
    key: 'catchYearEffects',
    help: 'The catch may run high or low at all ages in a year.',
    frees: ({ parameter, name }) => parameter === 'omega' && name === CATCH,
  },
  {
    kind: 'switch',
    key: 'catchDrift',
    help: 'A wandering share of the catch may go unreported.',
    frees: ({ parameter, name }) => parameter === 'eta' && name === CATCH,
  },
  {
    kind: 'switch',
    key: 'estimateM',
    help: 'A multiple of the known mortality. A wrong level poses as variation.',
    frees: ({ parameter }) => parameter === 'mLevel',
  },
  {
    kind: 'sd',
    key: 'mPriorSd',
    help: 'Keeps the level near the known one. 0 is no prior.',
    applies: ({ estimateM }) => estimateM,
  },
]

const FIELDS = [...MORTALITY_FIELDS, ...RIVAL_FIELDS]

export const DEVIATIONS = [
  { value: 'proportional', label: 'Proportional' },
  { value: 'additive', label: 'Additive' },
  { value: 'none', label: 'None' },
] as const

export const PRESETS = [
  { value: 'default', label: 'The default, with its rivals' },
  { value: 'assessment', label: 'The assessment as it stands' },
] as const

export function withoutKeys(choices: StateSpaceChoices, keys: string[]): StateSpaceChoices {
  return Object.fromEntries(
    Object.entries(choices).filter(([key]) => !keys.includes(key)),
  ) as StateSpaceChoices
}

export const defaultsOf = ({ family, preset }: StateSpaceChoices): Additions =>
  resolveAdditions({ family, preset })

/** The fields that apply, and differ from the preset. */
export function changedFields(choices: StateSpaceChoices): AdditionField[] {
  const [model, defaults] = [resolveAdditions(choices), defaultsOf(choices)]
  return FIELDS.filter(({ key, applies }) => (applies?.(model) ?? true) && !isSame(model[key], defaults[key]))
}

/** A setting put back to its default is dropped, so that the settings equal those that never had it. */
export function withAddition(
  choices: StateSpaceChoices,
  field: AdditionField,
  value: unknown,
): StateSpaceChoices {
  const { key, frees } = field
  const others = withoutKeys(
    freeing(choices, (fixed) => frees?.(fixed, value) ?? false),
    [key],
  )
  return value === defaultsOf(choices)[key] ? others : { ...others, [key]: value }
}

/** Goes to a preset. The structure stays, and so does every option that means the same under it. */
export function withPreset(
  choices: StateSpaceChoices,
  preset: StateSpaceChoices['preset'],
): StateSpaceChoices {
  const next = {
    ...withoutKeys(choices, ['preset', 'varyingAges', ...FIELDS.map(({ key }) => key)]),
    ...(preset && { preset }),
  }
  const [before, after] = [resolveAdditions(choices), defaultsOf(next)]
  return FIELDS.filter(({ key }) => !isSame(before[key], after[key])).reduce(
    (changed, field) => withAddition(changed, field, after[field.key]),
    next,
  )
}

export function valueInWords({ kind }: AdditionField, value: Additions[keyof Additions]): string {
  if (typeof value === 'object') return listed(value) || 'none'
  if (typeof value !== 'boolean') return String(value)
  if (kind === 'surveys') return value ? 'all' : 'none'
  return value ? 'on' : 'off'
}

/** Describes a model in lines: its preset, each setting that overrides it, and its structure. */
export function describeStateSpace(choices: StateSpaceChoices): string[] {
  const { preset, varyingAges, structure } = choices
  const model = resolveAdditions(choices)
  const own = Object.keys(structure ?? {}).length > 0 ? 'edited' : 'the default'
  return [
    `The state-space model: ${PRESETS[preset ? 1 : 0].label.toLowerCase()}`,
    ...changedFields(choices).map(
      (field) => `${STATE_SPACE_LABELS[field.key]}: ${valueInWords(field, model[field.key])}`,
    ),
    ...(varyingAges ? [`${STATE_SPACE_LABELS.varyingAges}: ${varyingAges.join(' to ')}`] : []),
    ...(structure ? [`Structure: ${structure.file ?? own}`] : []),
  ]
}
