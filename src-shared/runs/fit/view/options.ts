/** What the analyst fixed, tied or left out, shown beside the answer that depends on it. */
import type { Fit } from '../schema'
import { section } from '../../../views/nodes'
import { grouped } from '../../../numbers'
import { optionFacts } from '../../../views/settings-facts'
import type { Section } from '../../../views/tree'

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
