/** Refuses options that name what the data or the model lack, or that contradict each other. */
import type { CohortSettings } from '@shared/settings/cohort'
import { describeRuns, describeTies, quoted } from '@shared/settings/option-text'
import { valueFor } from '@shared/settings/options'
import { omissionFaults, refuseOptions, unknownNames, type OptionFault } from '../option-faults'
import { buildDesign, type Design } from './design'
import { labelIndex, leaveOut } from './data/subsets'
import type { ModelData } from './data/model-data'

/** Throws an InputError. `data` are whole, with nothing left out yet. */
export function checkOptions(data: ModelData, model: CohortSettings): void {
  if (!model.fix && !model.leaveOut && model.tieQFrom === undefined) return
  const { leaveOut: omissions = [] } = model
  refuseOptions([
    ...omissionFaults(
      data.indices.map((index) => labelIndex(data, index)),
      omissions,
    ),
  ])
  if (leaveOut(data, omissions).indices.length === 0)
    refuseOptions([['leaveOut', 'it leaves no survey index to fit.', 'Leave out less.']])
  const design = buildDesign(data, model)
  refuseOptions([
    ...tieFaults(design),
    ...scalarFaults(design),
    ...surveyFaults(design),
    ...scaleFaults(design),
  ])
}

function namesIn(setting: number | Record<string, number> | undefined): string[] {
  return typeof setting === 'object' ? Object.keys(setting) : []
}

function agesOf({ catchabilities, data }: Design, name?: string): number[] {
  return catchabilities.flatMap(({ survey, age }) =>
    age !== null && (name ?? data.surveys[survey]) === data.surveys[survey] ? [age] : [],
  )
}

function* tieFaults(design: Design): Generator<OptionFault> {
  const { tieQFrom, catchability } = design.model
  if (tieQFrom === undefined || describeTies(tieQFrom).length === 0) return
  if (catchability === 'survey') {
    yield ['tieQFrom', 'each survey has one q already.', 'Use a q for each age, or remove the tie.']
    return
  }
  yield* unknownNames('tieQFrom', 'survey', namesIn(tieQFrom), design.data.surveys)
  const ties = typeof tieQFrom === 'object' ? Object.entries(tieQFrom) : [[undefined, tieQFrom] as const]
  for (const [name, from] of ties) {
    const ages = agesOf(design, name)
    if (ages.length === 0 || ages.some((age) => age >= from)) continue
    const owner = name === undefined ? 'the surveys have' : `${quoted(name)} has`
    yield ['tieQFrom', `${owner} no age of ${from} or more.`, `Choose among ${describeRuns(ages)}.`]
  }
}

function* scalarFaults({ model: { fix = {}, ar1 }, data }: Design): Generator<OptionFault> {
  if (fix.M !== undefined && fix.M < -data.leastMortality) {
    const remedy = `M is added to any known mortality, so give ${0 - data.leastMortality} or more.`
    yield ['fix.M', `${fix.M} would make natural mortality negative.`, remedy]
  }
  if (fix.rho !== undefined && !ar1) {
    yield ['fix.rho', 'the model has no ρ while AR(1) is off.', 'Turn AR(1) on, or free ρ.']
  }
  const covariates = data.covariates.map(({ name }) => name)
  yield* unknownNames('fix.beta', 'covariate', namesIn(fix.beta), covariates)
}

function* surveyFaults({ model, data, hasYearEffect }: Design): Generator<OptionFault> {
  const { sigma, omega } = model.fix ?? {}
  if (model.sigma === 'survey') yield* unknownNames('fix.sigma', 'survey', namesIn(sigma), data.surveys)
  else if (namesIn(sigma).some((name) => name !== 'all')) {
    yield ['fix.sigma', 'the surveys share one σ.', 'Fix it for all surveys, or give each survey its own σ.']
  }
  if (omega === undefined) return
  const withEffects = data.surveys.filter((_, survey) => hasYearEffect[survey])
  if (withEffects.length > 0)
    yield* unknownNames('fix.omega', 'year effects for', namesIn(omega), withEffects)
  else if (model.yearEffects)
    yield ['fix.omega', 'no survey sees two ages in a year, so there is no ω.', 'Free ω.']
  else yield ['fix.omega', 'the model has no ω while year effects are off.', 'Turn them on, or free ω.']
}

function* scaleFaults(design: Design): Generator<OptionFault> {
  const { model, data } = design
  const { q = [], size = [] } = model.fix ?? {}
  for (const [position, { survey, age }] of q.entries()) {
    const name = quoted(survey)
    const ages = agesOf(design, survey)
    const from = valueFor(model.tieQFrom, survey) ?? Infinity
    const overlaps = (other: (typeof q)[number]): boolean =>
      other.survey === survey &&
      (age === undefined || other.age === undefined || Math.min(age, from) === Math.min(other.age, from))
    if (!data.surveys.includes(survey)) yield* unknownNames('fix.q', 'survey', [survey], data.surveys)
    else if (age !== undefined && model.catchability === 'survey') {
      yield ['fix.q', `${name} has one q for all ages.`, 'Give no age, or use a q for each age.']
    } else if (age !== undefined && !ages.includes(age)) {
      yield ['fix.q', `${name} has no q at age ${age}.`, `Choose among ${describeRuns(ages)}.`]
    } else if (q.slice(0, position).some(overlaps)) {
      yield ['fix.q', `a q of ${name} is fixed twice.`, 'Fix each q once; tied ages share one.']
    }
  }
  const labels = data.cohorts.map(({ label }) => label)
  for (const [position, { cohort }] of size.entries()) {
    if (!labels.includes(cohort)) {
      yield ['fix.size', `the fit has no cohort ${cohort}.`, `Choose among ${describeRuns(labels)}.`]
    } else if (size.findIndex((other) => other.cohort === cohort) < position) {
      yield ['fix.size', `cohort ${cohort} is fixed twice.`, 'Fix it once.']
    }
  }
}
