import { optionFacts } from '../../../../views/settings-facts'
import { section } from '../../../../views/nodes'
import type { Section } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'
import { calibrationSections } from '../calibration'
import { checksSections } from '../checks'
import { answerSection } from './answer'
import { consequencesSection } from './consequences'
import { driftSections } from './drift'
import { mortalitySection } from './mortality'
import { observationSections } from './observations'
import { parametersSection } from './parameters'
import { provenanceSection } from './provenance'
import { rivalsSection } from './rivals'
import { stockSection } from './stock'

export function stateSpaceSections(fit: StateSpaceFit): Section[] {
  const { result } = fit
  const items = optionFacts(result.model)
  const options = section('options', 'Fixed and left out', [{ kind: 'facts', style: 'list', items }])
  // Without deviations the stock is the answer, so it comes first.
  const review = [rivalsSection(fit), consequencesSection(fit)]
  const findings =
    result.model.deviations === 'none'
      ? [stockSection(fit, false), mortalitySection(fit), ...review]
      : [...review, mortalitySection(fit), stockSection(fit, true)]
  return [
    answerSection(fit),
    ...(items.length > 0 ? [options] : []),
    ...findings,
    ...calibrationSections(fit),
    ...driftSections(result),
    ...observationSections(fit),
    parametersSection(fit),
    ...checksSections(fit),
    provenanceSection(fit),
  ]
}
