/** What a study simulated, and how it fitted it. */
import type { StudyRun } from '../schema'
import { resolveCohort } from '../../../settings/cohort'
import { estimatorNames, estimatorsOf, fitsStateSpace, knowsMortality } from '../../../settings/study-work'
import { paragraph, section } from '../../../views/nodes'
import { grouped, NO_VALUE } from '../../../numbers'
import { modelFacts, optionFacts } from '../../../views/settings-facts'
import { stateSpaceChoiceFacts } from '../../../views/state-space-facts'
import { gridValues, TRUTH_KEYS, TRUTH_LABELS, truthValue } from './scenarios'
import { sharedFacts, traitsOf } from '../../../views/traits'
import type { Facts, Section, ViewNode } from '../../../views/tree'

const list = (items: Facts['items']): Facts => ({ kind: 'facts', style: 'list', items })

function origin({ design: { generator }, source }: StudyRun): string {
  if (generator.kind === 'paper')
    return "The data are simulated from the paper's design: coexisting cohorts of 200 fish with no catch, surveyed each year."
  if (generator.kind === 'fished')
    return 'The data are simulated from a fished stock, with lognormal recruits, Baranov catches and surveys of every age. M is known to the fit.'
  if (generator.kind === 'messy')
    return 'The data are simulated from a fished stock of eight ages, with a plus group, errors in the catch, and two surveys with year effects. The fit is told that M is 0.2. Each scenario breaks at most one assumption of an assessment.'
  const kept =
    source?.family === 'state-space'
      ? 'F, recruits, first year and gaps, with mortality, survival, any drift and all errors drawn afresh'
      : 'catches, survivors and gaps'
  return `The data are simulated from run ${generator.run}, "${source?.run ?? ''}", of ${source?.stock ?? 'a stock'}. They keep its ${kept}, and whatever is not listed here is as it was fitted.`
}

export function estimatorFacts({ design, source }: StudyRun): Facts['items'][] {
  const mortalityIsKnown = knowsMortality(design.generator, source)
  // Beside the other family, a cohort model is named too.
  const named = fitsStateSpace(design) ? [{ label: 'Model', value: 'Cohort' }] : []
  return estimatorsOf(design).map(({ model, outer, inner, innerTolerance, calibrate }) => [
    ...(model.family === 'state-space'
      ? [...stateSpaceChoiceFacts(model), ...optionFacts(model)]
      : [...named, ...modelFacts(resolveCohort(model, mortalityIsKnown))]),
    { label: 'Outer and inner optimisers', value: `${outer}, ${inner}` },
    {
      label: 'Inner tolerance',
      value: innerTolerance === null ? 'Tightens by itself' : String(innerTolerance),
    },
    {
      label: 'Calibrated',
      value:
        typeof calibrate === 'number' ? `Yes, on ${grouped(calibrate)} data sets` : calibrate ? 'Yes' : 'No',
    },
  ])
}

/** What all estimators share is listed once, and the rest is set side by side. */
function fitting(study: StudyRun): ViewNode[] {
  // A setting of the other family does not apply, which "None" would not say.
  const traits = traitsOf(estimatorFacts(study), fitsStateSpace(study.design) ? NO_VALUE : undefined)
  const differing = traits.filter(({ differs }) => differs).map(({ label, values }) => [label, ...values])
  const nodes: ViewNode[] = [paragraph('Each data set is fitted with these settings.'), sharedFacts(traits)]
  if (differing.length === 0) return nodes
  const columns = ['Setting', ...estimatorNames(study.design)].map((title) => ({ title }))
  return [
    ...nodes,
    { kind: 'table', id: 'estimator-settings', title: 'How the estimators differ', columns, rows: differing },
  ]
}

export function generatorFacts({ design, appVersion, engineVersion }: StudyRun): Facts['items'] {
  const generator = TRUTH_KEYS.flatMap((key) => {
    const values = gridValues(design, key).map((value) => truthValue(key, value))
    return values.length > 0
      ? { label: TRUTH_LABELS[key].long, value: values.join(key === 'scenario' ? '; ' : ', ') }
      : []
  })
  return [
    ...generator,
    { label: 'Replicates', value: grouped(design.replicates) },
    { label: 'Seed', value: String(design.seed) },
    { label: 'Taufit version', value: `${appVersion} (engine ${engineVersion})` },
  ]
}

export function designSection(study: StudyRun): Section {
  return section('design', 'Design', [
    paragraph(origin(study)),
    list(generatorFacts(study)),
    ...fitting(study),
  ])
}
