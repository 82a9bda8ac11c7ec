/** Default names that tell runs apart in a list. */
import type { Fit } from '@shared/runs/fit/schema'
import type { StudySource } from '@shared/runs/study/schema'
import { resolveCohort, type CohortSettings } from '@shared/settings/cohort'
import { describeOmission, describeTies, quoted } from '@shared/settings/option-text'
import {
  countScenarios,
  expandScenarios,
  STUDY_PRESETS,
  studyDesignSchema,
  type StudyDesign,
  type StudyPreset,
} from '@shared/settings/study'
import { truthValue } from '@shared/runs/study/view/scenarios'
import { isDeepStrictEqual } from 'node:util'
import { listFixed } from '@shared/settings/options'
import { PARAMETERS } from '@shared/settings/parameters'

/** A longer list would crowd out the rest of a name. */
const MAX_LISTED = 50

function without(things: string[], otherwise: string): string {
  const list = things.join(' and ')
  return list && `without ${list.length > MAX_LISTED ? otherwise : list}`
}

function describeModel(model: CohortSettings): Record<keyof CohortSettings, string> {
  const values = listFixed(model.fix)
  const unused = values.filter(({ parameter, value }) => parameter === 'beta' && value === 0)
  const fixed = [
    ...new Set(
      values.filter((one) => !unused.includes(one)).map(({ parameter }) => PARAMETERS[parameter].symbol),
    ),
  ]
  const covariates = without(
    unused.map(({ name = '' }) => quoted(name)),
    'some covariates',
  )
  const omissions = (model.leaveOut ?? []).map((one) => describeOmission(one).replace(/^all surveys, /, ''))
  return {
    yearEffects: model.yearEffects ? 'year effects' : 'no year effects',
    estimateM: model.estimateM ? 'M estimated' : fixed.includes('M') ? '' : 'M not estimated',
    anchor: `${model.anchor} anchor`,
    catchability: `q by ${model.catchability}`,
    sigma: model.sigma === 'common' ? 'common σ' : 'σ by survey',
    catchTiming: `catch timing ${model.catchTiming}`,
    ar1: model.ar1 ? 'AR(1)' : 'independent years',
    likelihood: model.likelihood.toUpperCase(),
    fix: [fixed.length > 0 && `${fixed.join(' and ')} fixed`, covariates].filter(Boolean).join(', '),
    tieQFrom: describeTies(model.tieQFrom).length > 0 ? 'q tied' : '',
    leaveOut: without(omissions, 'some indices'),
  }
}

export function fitName({ data, settings }: Pick<Fit, 'data' | 'settings'>): string {
  const { preset } = settings.model
  const mortalityIsKnown = data.stock.mortality !== null
  const usual = Object.values(describeModel(resolveCohort({ preset }, mortalityIsKnown)))
  const chosen = Object.values(describeModel(resolveCohort(settings.model, mortalityIsKnown)))
  const changes = chosen.filter((phrase) => !usual.includes(phrase))
  if (settings.outer !== 'bfgs') changes.push(settings.outer)
  if (preset === 'paper') return ["Paper's model", ...changes].join(', ')
  return changes.length > 0
    ? changes.join(', ').replace(/^[a-z](?! )/, (first) => first.toUpperCase())
    : 'Default model'
}

const PRESET_NAMES: Record<StudyPreset, string> = {
  'paper-table-1': "The paper's Table 1",
  'paper-table-6.2': "The thesis's Table 6.2",
}

export function studyName(design: StudyDesign, source?: StudySource): string {
  const essence = ({ generator, model, estimators }: StudyDesign): unknown[] => [generator, model, estimators]
  for (const [preset, name] of Object.entries(PRESET_NAMES)) {
    const ready = studyDesignSchema.parse(STUDY_PRESETS[preset as StudyPreset])
    if (isDeepStrictEqual(essence(design), essence(ready))) return name
  }
  const scenarios = countScenarios(design)
  const subject =
    source?.stock.slice(0, 150) ?? (design.generator.kind === 'fished' ? 'Fished stock' : undefined)
  if (scenarios > 1) return subject ? `${subject}, ${scenarios} scenarios` : `Study of ${scenarios} scenarios`
  return `${subject ?? 'Study'} at τ = ${truthValue('tau', expandScenarios(design)[0].tau)}`
}
