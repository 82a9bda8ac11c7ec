/** What the analyst fixed, tied or left out, shown beside the answer that depends on it. */
import type { Fit } from '../../results/runs'
import { dataCallouts, warningCallouts } from './answer'
import { fault } from './verdict'
import { paragraph, section } from '../nodes'
import { fixed, grouped } from '../../numbers'
import { optionFacts } from '../settings-facts'
import type { Section } from '../tree'

export function optionsSections({ result, data }: Fit): Section[] {
  const items = optionFacts(result.model)
  if (items.length === 0) return []
  if (result.observations < data.observations) {
    items.push({
      label: 'Indices used',
      value: `${grouped(result.observations)} of ${grouped(data.observations)}`,
    })
  }
  return [section('options', 'Fixed, tied and left out', [{ kind: 'facts', style: 'list', items }])]
}

/** Takes the answer's place when τ was given. */
export function fixedTauSection(fit: Fit): Section {
  const { result } = fit
  const reason = fault(result)
  const tau = String(result.model.fix?.tau)
  const doubt = reason && `the fit ${reason}`
  return section('answer', 'Does natural mortality vary?', [
    paragraph(
      `τ is fixed at ${tau}, so this fit does not say whether natural mortality varies.${reason ? ` It also ${reason}.` : ''}`,
      'lead',
    ),
    paragraph(
      'A fixed τ has no standard error, profile, interval or test. Everything else is estimated as if it were known exactly.',
    ),
    {
      kind: 'facts',
      style: 'tiles',
      items: [
        { label: 'Yearly variation in mortality (τ)', value: tau, detail: 'fixed, not estimated' },
        {
          label: 'Log-likelihood',
          value: fixed(result.logLik, 2),
          detail: doubt ?? `on ${grouped(result.observations)} indices`,
        },
        {
          label: 'Gain over constant mortality',
          value: fixed(result.likelihoodRatio / 2, 2),
          detail: doubt ?? 'in log-likelihood; not a test',
        },
      ],
    },
    ...warningCallouts(result),
    ...dataCallouts(fit),
  ])
}
