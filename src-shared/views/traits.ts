/** Lists of settings side by side, split into what differs and what they share. */
import { paragraph, allNodes } from './nodes'
import type { Facts, ViewNode, View } from './tree'

/** One setting or table, with its value in each list. */
export interface Trait {
  label: string
  values: string[]
  differs: boolean
}

const MARK = '●'

export function traitsOf(lists: Facts['items'][], absent = 'None'): Trait[] {
  return [...new Set(lists.flat().map(({ label }) => label))].map((label) => {
    const values = lists.map((items) => items.find((item) => item.label === label)?.value ?? absent)
    return { label, values, differs: new Set(values).size > 1 }
  })
}

export function sharedFacts(traits: Trait[]): Facts {
  const items = traits
    .filter(({ differs }) => !differs)
    .map(({ label, values }) => ({ label, value: values[0] }))
  return { kind: 'facts', style: 'list', items }
}

export function differenceNodes(
  id: string,
  runs: { id: number }[],
  traits: Trait[],
  wraps = false,
): ViewNode[] {
  const rows = traits
    .filter(({ differs }) => differs)
    .map(({ label, values }) => [label, ...values.map((one) => (one === values[0] ? one : `${MARK} ${one}`))])
  if (rows.length === 0)
    return runs.length > 1 ? [paragraph('They differ in none of the data and settings listed below.')] : []
  const columns = ['Data or setting', ...runs.map(({ id }) => `Run ${id}`)].map((title) => ({
    title,
    ...(wraps && { wraps }),
  }))
  const caption = `${MARK} marks what differs from run ${runs[0].id}.`
  return [{ kind: 'table', id, title: 'Differences in data and settings', caption, columns, rows }]
}

/** A view lists these with its settings, but they are outcomes. */
const COSTS = ['Computing time', 'Data sets']

/** The settings that a view lists, after those in `more`, which it gives only in words and figures. */
export function settingsOf(
  view: View,
  more: Record<string, string | number | number[] | string[] | undefined>,
): Facts['items'] {
  const listed = allNodes(view.sections)
    .flatMap((node) => (node.kind === 'facts' && node.style === 'list' ? node.items : []))
    .filter(({ label }) => !COSTS.includes(label))
  const added = Object.entries(more).flatMap(([label, value]) =>
    value === undefined ? [] : { label, value: [value].flat().join(', ') },
  )
  return [...added, ...listed]
}
