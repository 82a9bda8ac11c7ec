/** Default names that tell runs apart in a list. */
import { baseName } from '@shared/stock/stray-files'
import type { Structure } from '@shared/settings/state-space/structure'
import type { Stock } from '@shared/stock/stock'
import { structureOrigin } from '@shared/runs/fit/structure-origin'
import type { Fit, StateSpaceFit } from '@shared/runs/fit/schema'
import type { StudySource } from '@shared/runs/study/schema'
import { resolveCohort, type CohortSettings } from '@shared/settings/cohort'
import { describeOmission, describeTies, quoted } from '@shared/settings/option-text'
import {
  countScenarios,
  expandScenarios,
  STUDY_PRESETS,
  studyDesignSchema,
  type GeneratorKind,
  type StudyDesign,
  type StudyPreset,
} from '@shared/settings/study'
import { truthValue } from '@shared/runs/study/view/scenarios'
import { isDeepStrictEqual } from 'node:util'
import { listFixed, type ModelOptions } from '@shared/settings/options'
import { resolveAdditions, type Additions } from '@shared/settings/state-space/settings'
import { ageRangeInWords } from '@shared/settings/structure-text'
import { PARAMETERS } from '@shared/settings/parameters'

/** A longer list would crowd out the rest of a name. */
const MAX_LISTED = 50
/** SAM's own name for its configuration, which tells no fit from another. */
const USUAL_CONFIGURATION = 'model.cfg'

function without(things: string[], otherwise: string): string {
  const list = things.join(' and ')
  return list && `without ${list.length > MAX_LISTED ? otherwise : list}`
}

function describeOptions(model: ModelOptions): Record<keyof ModelOptions, string> {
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
    fix: [fixed.length > 0 && `${fixed.join(' and ')} fixed`, covariates].filter(Boolean).join(', '),
    tieQFrom: describeTies(model.tieQFrom).length > 0 ? 'q tied' : '',
    leaveOut: without(omissions, 'some indices'),
  }
}

function describeModel(model: CohortSettings): Record<Exclude<keyof CohortSettings, 'family'>, string> {
  return {
    yearEffects: model.yearEffects ? 'year effects' : 'no year effects',
    estimateM: model.estimateM ? 'M estimated' : model.fix?.M !== undefined ? '' : 'M not estimated',
    anchor: `${model.anchor} anchor`,
    catchability: `q by ${model.catchability}`,
    sigma: model.sigma === 'common' ? 'common σ' : 'σ by survey',
    catchTiming: `catch timing ${model.catchTiming}`,
    ar1: model.ar1 ? 'AR(1)' : 'independent years',
    likelihood: model.likelihood.toUpperCase(),
    ...describeOptions(model),
  }
}

function describeAdditions(model: Additions): Record<keyof Additions, string> {
  const forSurveys = (setting: boolean | string[], what: string): string =>
    setting === true ? what : `${setting && setting.length > 0 ? 'some' : 'no'} ${what}`
  return {
    deviations: model.deviations === 'none' ? 'no deviations' : `${model.deviations} deviations`,
    ar1: model.ar1 && model.deviations !== 'none' ? 'AR(1)' : '',
    byAge: model.byAge && model.deviations !== 'none' ? 'by age' : '',
    yearEffects: forSurveys(model.yearEffects, 'year effects'),
    catchYearEffects: model.catchYearEffects ? 'catch year effects' : '',
    drift: forSurveys(model.drift, 'survey drift'),
    catchDrift: forSurveys(model.catchDrift, 'catch drift'),
    estimateM: model.estimateM ? 'L estimated' : 'L not estimated',
    mPriorSd: model.mPriorSd > 0 ? `prior SD ${model.mPriorSd}` : 'no prior',
  }
}

/** Empty for the structure that the stock has unless another is chosen. */
function structureInName(structure: Structure, stock: Stock): string {
  const { kind } = structureOrigin(structure, stock)
  const { configurations = [] } = stock
  if (kind === 'default') return configurations.length > 0 ? 'default structure' : ''
  if (kind === 'edited' || structure.file === undefined) return 'edited structure'
  const file = baseName(structure.file)
  return kind === 'configuration' && configurations.length === 1 && file === USUAL_CONFIGURATION ? '' : file
}

function stateSpaceName({ result: { model }, data }: StateSpaceFit, preset?: 'assessment'): string[] {
  const usual = describeAdditions(resolveAdditions({ family: 'state-space', preset }))
  const chosen = describeAdditions(model)
  if (!model.estimateM) chosen.mPriorSd = ''
  if (model.fix?.mLevel !== undefined) chosen.estimateM = ''
  const { structure, varyingAges } = model
  const { fix, leaveOut } = describeOptions(model)
  const changes = [
    ...Object.values(chosen).filter((phrase) => !Object.values(usual).includes(phrase)),
    isDeepStrictEqual(varyingAges, structure.ages) ? '' : `varying at ${ageRangeInWords(varyingAges)}`,
    structureInName(structure, data.stock),
    fix,
    leaveOut,
  ]
  // A list shows only the start of a name, so the changes must come early in it.
  if (changes.some(Boolean)) return [preset ? 'Assessment' : 'State-space', ...changes.filter(Boolean)]
  return [preset ? 'State-space assessment' : 'State-space model']
}

export function fitName(fit: Fit): string {
  const { data, settings } = fit
  const { model } = settings
  const optimiser = settings.outer === 'bfgs' ? [] : [settings.outer]
  if (model.family === 'state-space')
    return [...stateSpaceName(fit as StateSpaceFit, model.preset), ...optimiser].join(', ')
  const { preset } = model
  const mortalityIsKnown = data.stock.mortality !== null
  const usual = Object.values(describeModel(resolveCohort({ preset }, mortalityIsKnown)))
  const chosen = Object.values(describeModel(resolveCohort(model, mortalityIsKnown)))
  const changes = [...chosen.filter((phrase) => !usual.includes(phrase)), ...optimiser]
  if (preset === 'paper') return ["Paper's model", ...changes].join(', ')
  return changes.length > 0
    ? changes.join(', ').replace(/^[a-z](?! )/, (first) => first.toUpperCase())
    : 'Default model'
}

const PRESET_NAMES: Record<StudyPreset, string> = {
  'paper-table-1': "The paper's Table 1",
  'paper-table-6.2': "The thesis's Table 6.2",
}

const SUBJECTS: Partial<Record<GeneratorKind, string>> = { fished: 'Fished stock', messy: 'Messy stock' }

export function studyName(design: StudyDesign, source?: StudySource): string {
  const essence = ({ generator, model, estimators }: StudyDesign): unknown[] => [generator, model, estimators]
  for (const [preset, name] of Object.entries(PRESET_NAMES)) {
    const ready = studyDesignSchema.parse(STUDY_PRESETS[preset as StudyPreset])
    if (isDeepStrictEqual(essence(design), essence(ready))) return name
  }
  const scenarios = countScenarios(design)
  const subject = source?.stock.slice(0, 150) ?? SUBJECTS[design.generator.kind]
  if (scenarios > 1) return subject ? `${subject}, ${scenarios} scenarios` : `Study of ${scenarios} scenarios`
  return `${subject ?? 'Study'} at τ = ${truthValue('tau', expandScenarios(design)[0].tau)}`
}
