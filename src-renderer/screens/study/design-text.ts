/** A study's design as the text of a form, and back. */
import type { ModelChoices } from '@shared/settings/model'
import {
  countScenarios,
  MAX_SCENARIOS,
  MAX_STUDY_FITS,
  studyDesignSchema,
  type StudyDesign,
} from '@shared/settings/study'
import { LIMITS } from '@shared/stock/limits'
import { grouped } from '@shared/views/numbers'
import { parseNumber } from '../../components/fields/number-text'

export type AxisKey = Exclude<keyof StudyDesign['generator'], 'kind'>
export type DesignText = Record<AxisKey | 'replicates' | 'seed', string>

interface Axis {
  key: AxisKey
  label: string
  help: string
  expected: string
  whole?: boolean
}

export const AXES: Axis[] = [
  {
    key: 'tau',
    label: 'True variation in mortality (τ)',
    help: 'The standard deviation of yearly mortality.',
    expected: 'numbers from 0 to 2',
  },
  {
    key: 'available',
    label: 'Share of indices available',
    help: 'The rest are dropped at random.',
    expected: 'numbers above 0, up to 1',
  },
  {
    key: 'years',
    label: 'Years',
    help: 'The length of the series.',
    expected: `whole numbers from 2 to ${LIMITS.years}`,
    whole: true,
  },
  {
    key: 'cohorts',
    label: 'Cohorts',
    help: 'All live through every year.',
    expected: `whole numbers from 1 to ${LIMITS.ages}`,
    whole: true,
  },
  {
    key: 'surveys',
    label: 'Surveys',
    help: 'Each sees every cohort.',
    expected: `whole numbers from 1 to ${LIMITS.surveys}`,
    whole: true,
  },
  { key: 'M', label: 'Mean mortality (M)', help: 'Per year.', expected: 'numbers from 0 to 2' },
  {
    key: 'sigma',
    label: 'True survey noise (σ)',
    help: 'On the log scale.',
    expected: 'numbers above 0, up to 5',
  },
  {
    key: 'omega',
    label: 'True survey year effects (ω)',
    help: 'Shared by a survey’s cohorts.',
    expected: 'numbers from 0 to 5',
  },
]

export function designToText({ generator, replicates, seed }: StudyDesign): DesignText {
  const axes = AXES.map(({ key }) => [key, [generator[key]].flat().join(', ')])
  return { ...Object.fromEntries(axes), replicates: String(replicates), seed: String(seed) } as DesignText
}

/** The values, or what is wrong with them. */
function readAxis({ key, expected, whole }: Axis, text: string): number[] | string {
  // "0,1" could be one tenth, or 0 and 1.
  if (!whole && /(^|[\s;])\d+,\d+($|[\s;,])/.test(text)) {
    return 'Write decimals with a point, and put a space between values.'
  }
  const values = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(parseNumber)
  if (!studyDesignSchema.shape.generator.shape[key].safeParse(values).success) return `Enter ${expected}.`
  if (new Set(values).size < values.length) return 'A value is listed twice. Give each once.'
  return values
}

const readWhole = (text: string): number =>
  /^\d+([, ]\d{3})*$/.test(text.trim()) ? Number(text.replace(/\D/g, '')) : NaN

function checkSize(design: StudyDesign): string | undefined {
  const scenarios = countScenarios(design)
  if (scenarios > MAX_SCENARIOS)
    return `That is ${grouped(scenarios)} scenarios, and the limit is ${grouped(MAX_SCENARIOS)}. List fewer values.`
  const fits = scenarios * design.replicates
  if (fits > MAX_STUDY_FITS)
    return `That is ${grouped(fits)} fits, and the limit is ${grouped(MAX_STUDY_FITS)}. Ask for fewer replicates.`
  return undefined
}

export interface ReadDesign {
  /** Missing exactly when there are errors. */
  design?: StudyDesign
  errors: Partial<Record<keyof DesignText | 'size', string>>
}

export function readDesign(text: DesignText, model: ModelChoices): ReadDesign {
  const errors: ReadDesign['errors'] = {}
  const generator: Record<string, unknown> = { kind: 'paper' }
  for (const axis of AXES) {
    const values = readAxis(axis, text[axis.key])
    if (typeof values === 'string') errors[axis.key] = values
    else generator[axis.key] = values.length === 1 ? values[0] : values
  }
  const replicates = readWhole(text.replicates)
  const seed = readWhole(text.seed)
  const { shape } = studyDesignSchema
  if (!shape.replicates.safeParse(replicates).success)
    errors.replicates = `Enter a whole number from 1 to ${grouped(MAX_STUDY_FITS)}.`
  if (!shape.seed.safeParse(seed).success) errors.seed = 'Enter a whole number, 0 or more.'
  if (Object.keys(errors).length) return { errors }

  const design = studyDesignSchema.parse({ generator, model, replicates, seed })
  const size = checkSize(design)
  return size ? { errors: { size } } : { design, errors }
}
