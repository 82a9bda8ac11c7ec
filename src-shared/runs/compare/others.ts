/** Runs other than fits: each one's answer, under what tells them apart. */
import { paragraph, section, withCaveat } from '../../views/nodes'
import { differenceNodes, sharedFacts } from '../../views/traits'
import type { Section, ViewNode } from '../../views/tree'
import { kindOf, runTraits, runView, type Run } from '..'

/** A run's own first section says what it found, and what to beware of. */
function answerOf(run: Run): ViewNode[] {
  const heading = `Run ${run.id}, ${run.name}`
  return runView(run).sections[0].children.flatMap((node): ViewNode[] => {
    if (node.kind === 'paragraph' && node.style === 'lead') return [paragraph(`${heading}: ${node.text}`)]
    if (node.kind !== 'callout') return []
    return [{ ...node, title: [`Run ${run.id}`, node.title].filter(Boolean).join(': ') }]
  })
}

/** The runs are all of one kind. */
export function otherSections(runs: Run[]): Section[] {
  const [{ kind }] = runs
  const title = kindOf(runs[0]).plural
  const traits = runTraits(runs)
  const unfinished = runs.filter(({ status }) => status !== 'done')
  const caveat = unfinished
    .map(({ id }) => `Run ${id} is unfinished: these are its results so far.`)
    .join(' ')
  const results = section(`${kind}-results`, title, [
    ...runs.flatMap(answerOf),
    ...differenceNodes(`${kind}-differences`, runs, traits),
    ...(kindOf(runs[0]).sideBySide?.(runs) ?? []),
  ])
  return [
    withCaveat(results, caveat || undefined),
    section(`${kind}-shared`, `${title}: ${runs.length > 1 ? 'what they share' : 'settings'}`, [
      sharedFacts(traits),
    ]),
  ]
}
