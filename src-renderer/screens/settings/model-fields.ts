import { MODEL_LABELS } from '@shared/settings/labels'
import type { CohortChoices, CohortSettings } from '@shared/settings/cohort'
import type { ModelOptions } from '@shared/settings/options'

type Key = Exclude<keyof CohortSettings, keyof ModelOptions | 'family'>
type KeyOf<Value> = { [Name in Key]: CohortSettings[Name] extends Value ? Name : never }[Key]

export type ModelField = { help: string } & (
  | { kind: 'switch'; key: KeyOf<boolean> }
  | { kind: 'fraction'; key: KeyOf<number> }
  | { kind: 'choice'; key: KeyOf<string>; options: { value: string; label: string }[] }
)

export const MODEL_FIELDS: ModelField[] = [
  {
    kind: 'switch',
    key: 'yearEffects',
    help: 'A survey may run high or low at all ages in a year. Without them, such years pose as mortality.',
  },
  {
    kind: 'switch',
    key: 'estimateM',
    help: 'Added to any known mortality. Catches tell little of its level.',
  },
  {
    kind: 'switch',
    key: 'ar1',
    help: 'A year of high mortality may tend to follow another.',
  },
  {
    kind: 'choice',
    key: 'catchability',
    help: 'What turns numbers into an index.',
    options: [
      { value: 'age', label: 'By survey and age' },
      { value: 'survey', label: 'By survey' },
    ],
  },
  {
    kind: 'choice',
    key: 'sigma',
    help: 'Share it if a survey is fitted exactly.',
    options: [
      { value: 'survey', label: 'By survey' },
      { value: 'common', label: 'Shared by all' },
    ],
  },
  {
    kind: 'choice',
    key: 'anchor',
    help: 'Initial numbers lose τ on a fished stock.',
    options: [
      { value: 'survivors', label: 'Survivors' },
      { value: 'initial', label: 'Initial numbers' },
    ],
  },
  {
    kind: 'fraction',
    key: 'catchTiming',
    help: 'How much of a year’s natural mortality has acted when the catch is taken.',
  },
  {
    kind: 'choice',
    key: 'likelihood',
    help: 'REML also integrates out q, M and covariate effects.',
    options: [
      { value: 'ml', label: 'Maximum likelihood' },
      { value: 'reml', label: 'Restricted (REML)' },
    ],
  },
]

export const PRESETS = [
  { value: 'recommended', label: 'The recommended model' },
  { value: 'paper', label: 'The paper’s model' },
]

function valueInWords(field: ModelField, value: CohortSettings[Key]): string {
  let words = String(value)
  if (field.kind === 'switch') words = value ? 'on' : 'off'
  if (field.kind === 'choice') words = field.options.find((option) => option.value === value)?.label ?? words
  return `${words.charAt(0).toLowerCase()}${words.slice(1)}`
}

/** A field's line of help, ending in its default. */
export function helpWithDefault(field: ModelField, defaults: CohortSettings): string {
  return `${field.help} Default:\u00a0${valueInWords(field, defaults[field.key])}.`
}

/** Describes a model in lines: its preset, and then each setting that overrides it. */
export function describeChoices(choices: CohortChoices): string[] {
  const chosen = MODEL_FIELDS.flatMap((field) => {
    const value = choices[field.key]
    return value === undefined ? [] : `${MODEL_LABELS[field.key]}: ${valueInWords(field, value)}`
  })
  return [PRESETS[choices.preset ? 1 : 0].label, ...chosen]
}
