import type { ModelSettings } from '@shared/settings/model'
import type { ModelOptions } from '@shared/settings/options'

type Key = Exclude<keyof ModelSettings, keyof ModelOptions>
type KeyOf<Value> = { [Name in Key]: ModelSettings[Name] extends Value ? Name : never }[Key]

export type ModelField = { label: string; help: string } & (
  | { kind: 'switch'; key: KeyOf<boolean> }
  | { kind: 'fraction'; key: KeyOf<number> }
  | { kind: 'choice'; key: KeyOf<string>; options: { value: string; label: string }[] }
)

export const MODEL_FIELDS: ModelField[] = [
  {
    kind: 'switch',
    key: 'yearEffects',
    label: 'Survey year effects (ω)',
    help: 'A survey may run high or low at all ages in a year. Without them, such years pose as mortality.',
  },
  {
    kind: 'switch',
    key: 'estimateM',
    label: 'Estimate mean mortality (M)',
    help: 'Added to any known mortality. Catches tell little of its level.',
  },
  {
    kind: 'switch',
    key: 'ar1',
    label: 'Correlated years, AR(1) (ρ)',
    help: 'A year of high mortality may tend to follow another.',
  },
  {
    kind: 'choice',
    key: 'catchability',
    label: 'Catchability (q)',
    help: 'What turns numbers into an index.',
    options: [
      { value: 'age', label: 'By survey and age' },
      { value: 'survey', label: 'By survey' },
    ],
  },
  {
    kind: 'choice',
    key: 'sigma',
    label: 'Survey noise (σ)',
    help: 'Share it if a survey is fitted exactly.',
    options: [
      { value: 'survey', label: 'By survey' },
      { value: 'common', label: 'Shared by all' },
    ],
  },
  {
    kind: 'choice',
    key: 'anchor',
    label: 'Cohort size (N) is estimated as',
    help: 'Initial numbers lose τ on a fished stock.',
    options: [
      { value: 'survivors', label: 'Survivors' },
      { value: 'initial', label: 'Initial numbers' },
    ],
  },
  {
    kind: 'fraction',
    key: 'catchTiming',
    label: 'Catch timing (κ)',
    help: 'How much of a year’s natural mortality has acted when the catch is taken.',
  },
  {
    kind: 'choice',
    key: 'likelihood',
    label: 'Likelihood',
    help: 'REML also integrates out q, M and covariate effects.',
    options: [
      { value: 'ml', label: 'Maximum likelihood' },
      { value: 'reml', label: 'Restricted (REML)' },
    ],
  },
]

/** A field's line of help, ending in its default. */
export function helpWithDefault(field: ModelField, defaults: ModelSettings): string {
  const value = defaults[field.key]
  let words = String(value)
  if (field.kind === 'switch') words = value ? 'on' : 'off'
  if (field.kind === 'choice') words = field.options.find((option) => option.value === value)?.label ?? words
  return `${field.help} Default:\u00a0${words.charAt(0).toLowerCase()}${words.slice(1)}.`
}
