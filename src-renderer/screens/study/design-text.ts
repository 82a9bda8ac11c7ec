/** A study's design as the entries of a form, and back. */
import {
  AXIS_SCHEMAS,
  estimatorSchema,
  MIN_NULL_REPLICATES,
  MAX_STUDY_FITS,
  MEASURES,
  studyDesignSchema,
  type ByTruthKey,
  type Estimator,
  type GeneratorKind,
  type Measure,
  type StudyDesign,
  type TruthKey,
} from '@shared/settings/study'
import { estimatorsOf, gridExcess } from '@shared/settings/study-work'
import { grouped } from '@shared/numbers'
import type { MessyScenario } from '@shared/settings/messy-scenarios'
import { validate, readNumber, readNumbers } from '@shared/number-text'
import { isSame } from '../settings/is-same'
import { AXES, axesOf, mayBeBlank, type GridAxis } from './axes'

export type DesignText = Record<TruthKey | 'run' | 'replicates' | 'nullReplicates' | 'seed', string>

export interface DesignForm {
  kind: GeneratorKind
  text: DesignText
  /** Of a messy stock. */
  scenarios: MessyScenario[]
  measure: Measure[]
  /** Each holds its whole model, with the design's shared settings merged in. */
  estimators: Estimator[]
}

export function designToForm(design: StudyDesign): DesignForm {
  const { generator, replicates, nullReplicates = '', seed, measure = [] } = design
  const run = generator.kind === 'fit' ? generator.run : ''
  const axes: ByTruthKey<number | number[]> = generator
  const entries = [
    ...AXES.map(({ key }) => [key, [axes[key] ?? []].flat().join(', ')]),
    ...Object.entries({ run, replicates, nullReplicates, seed }).map(([key, value]) => [key, String(value)]),
  ]
  return {
    kind: generator.kind,
    text: Object.fromEntries(entries) as DesignText,
    scenarios: generator.kind === 'messy' ? [generator.scenario].flat() : [],
    measure,
    estimators: estimatorsOf(design),
  }
}

/** Reads an axis's list of values. Returns an error message if it is not valid. */
function readAxis({ key, expected, whole }: GridAxis, text: string): number[] | string {
  const entry = validate(
    readNumbers(text, whole),
    (values) => AXIS_SCHEMAS[key].safeParse(values).success,
    expected,
  )
  if ('error' in entry) return entry.error
  return new Set(entry.value).size < entry.value.length
    ? 'A value is listed twice. Give each once.'
    : entry.value
}

const COUNTS = {
  replicates: `a whole number from 1 to ${grouped(MAX_STUDY_FITS)}`,
  nullReplicates: `a whole number from ${MIN_NULL_REPLICATES} to ${grouped(MAX_STUDY_FITS)}`,
  seed: 'a whole number, 0 or more',
}

/**
 * Writes the estimators in their shortest form: a model that all share moves up to the design, and a single default
 * estimator is left out.
 */
function modelAndEstimators(all: Estimator[]): Pick<StudyDesign, 'model' | 'estimators'> {
  const isShared = all.every(({ model }) => isSame(model, all[0].model))
  const estimators = all.map(({ name, model, ...rest }) =>
    estimatorSchema.parse({
      ...rest,
      model: isShared ? {} : model,
      ...(name?.trim() && all.length > 1 && { name }),
    }),
  )
  const model = isShared ? all[0].model : {}
  return isSame(estimators, [estimatorSchema.parse({})]) ? { model } : { model, estimators }
}

export interface ReadDesign {
  /** Missing exactly when there are errors. */
  design?: StudyDesign
  errors: Partial<Record<keyof DesignText | 'scenario' | 'size', string>>
}

export function readDesign({ kind, text, scenarios, measure, estimators }: DesignForm): ReadDesign {
  const errors: ReadDesign['errors'] = {}
  const generator: Record<string, unknown> = kind === 'fit' ? { kind, run: Number(text.run) } : { kind }
  if (generator.run === 0) errors.run = 'Choose a fit.'
  if (kind === 'messy') generator.scenario = scenarios.length === 1 ? scenarios[0] : scenarios
  if (kind === 'messy' && scenarios.length === 0) errors.scenario = 'Tick one or more.'
  for (const axis of axesOf(kind)) {
    if (mayBeBlank(kind, axis) && !text[axis.key].trim()) continue
    const values = readAxis(axis, text[axis.key])
    if (typeof values === 'string') errors[axis.key] = values
    else generator[axis.key] = values.length === 1 ? values[0] : values
  }
  const hasNulls = measure.includes('power') && text.nullReplicates.trim() !== ''
  const counts: Partial<Record<keyof typeof COUNTS, number>> = {}
  for (const key of ['replicates', 'seed', ...(hasNulls ? (['nullReplicates'] as const) : [])] as const) {
    const accepts = (count: number): boolean => studyDesignSchema.shape[key].safeParse(count).success
    const entry = validate(readNumber(text[key], true), accepts, COUNTS[key])
    if ('error' in entry) errors[key] = entry.error
    else counts[key] = entry.value
  }
  if (Object.keys(errors).length) return { errors }

  const asked = measure.length > 0 && { measure: MEASURES.filter((one) => measure.includes(one)) }
  const design = studyDesignSchema.parse({
    generator,
    ...modelAndEstimators(estimators),
    ...asked,
    ...counts,
  })
  const excess = gridExcess(design)
  return excess ? { errors: { size: `${excess.cause} ${excess.remedy}` } } : { design, errors }
}
