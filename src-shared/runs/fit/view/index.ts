import type { Fit } from '../schema'
import { checksSections } from './checks'
import { answerSection, yearEffectsSections } from './answer'
import { calibrationSections } from './calibration'
import { mortalitySection } from './mortality'
import { optionsSections, provenanceSection } from './provenance'
import { parametersSection } from './parameters'
import { populationSection } from './population'
import { surveysSection } from './surveys'
import { fault } from './verdict'
import { withWarnings } from './warnings'
import { counted, span } from '../../../numbers'
import type { View } from '../../../views/tree'

function subtitle({ data, result }: Fit): string {
  const reason = fault(result)
  return [
    data.stock.simulated && 'Simulated data',
    span(result.mortality.map(({ year }) => year)),
    counted(result.observations, 'survey index', 'survey indices'),
    data.version < data.latestVersion && 'the data have been edited since',
    reason && `this fit ${reason}`,
  ]
    .filter(Boolean)
    .join(' · ')
}

export function fitView(fit: Fit, name?: string): View {
  const { result, data } = fit
  const { axis } = data.stock.catch
  const sections = [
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
  return {
    title: name?.includes(data.stock.name) ? name : [data.stock.name, name].filter(Boolean).join(': '),
    subtitle: subtitle(fit),
    sections: sections.map((one) => withWarnings(one, result)),
  }
}
