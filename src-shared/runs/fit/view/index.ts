import { isStateSpace, type Fit } from '../schema'
import { checksSections } from './checks'
import { answerSection, yearEffectsSections } from './answer'
import { calibrationSections } from './calibration'
import { mortalitySection } from './mortality'
import { optionsSections, provenanceSection } from './provenance'
import { parametersSection } from './parameters'
import { populationSection } from './population'
import { stateSpaceSections } from './state-space'
import { surveysSection } from './surveys'
import { fault } from './verdict'
import { ignoresSettings, withWarnings } from './warnings'
import { counted, span } from '../../../numbers'
import type { Section, View } from '../../../views/tree'

function subtitle(fit: Fit): string {
  const { data, result } = fit
  const reason = fault(result)
  return [
    data.stock.simulated && 'Simulated data',
    isStateSpace(fit) && 'State-space model',
    span(result.mortality.map(({ year }) => year)),
    isStateSpace(fit)
      ? counted(result.observations, 'observation')
      : counted(result.observations, 'survey index', 'survey indices'),
    ignoresSettings(result.warnings.map(({ code }) => code)) && 'part of its SAM configuration is ignored',
    data.version < data.latestVersion && 'the data have been edited since',
    reason && `this fit ${reason}`,
  ]
    .filter(Boolean)
    .join(' · ')
}

function cohortSections(fit: Fit): Section[] {
  const { result, data } = fit
  const { axis } = data.stock.catch
  return [
    answerSection(fit),
    ...optionsSections(fit),
    ...calibrationSections(fit),
    mortalitySection(fit),
    ...yearEffectsSections(result),
    surveysSection(result, axis),
    parametersSection(result, axis, data.stock.mortality !== null),
    populationSection(result, axis),
    ...checksSections(fit),
    provenanceSection(fit, axis),
  ]
}

export function fitView(fit: Fit, name?: string): View {
  const { result, data } = fit
  const sections = isStateSpace(fit) ? stateSpaceSections(fit) : cohortSections(fit)
  return {
    title: name?.includes(data.stock.name) ? name : [data.stock.name, name].filter(Boolean).join(': '),
    subtitle: subtitle(fit),
    sections: sections.map((one) => withWarnings(one, result)),
  }
}
