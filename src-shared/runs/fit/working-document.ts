/** A state-space report gathers its cautions after the finding, the rivals and the consequences. */
import type { Chapter, ChapterNode } from '../../report/document'
import { paragraph } from '../../views/nodes'
import type { Fit } from './schema'
import { CONSEQUENCES_SECTION } from './view/state-space/consequences'
import { RIVALS_TABLE } from './view/state-space/rivals'

export function comparisonMethods({ rivals, consequences }: Fit): ChapterNode[] {
  return [
    rivals &&
      'Each rung of the ladder of rivals keeps this fit’s structure, omissions, covariates and form of deviations, and is fitted with τ free and with τ at its bound. A rival explains the pattern if its rung fails the textbook test, and its size is read from the fit with constant mortality. Of several, the one that fits best leads. The rung that is this fit’s own model is judged by this fit’s verdict.',
    consequences &&
      'For the consequences, the accepted assessment is the lowest rung without deviations, and the others are at their fitted τ. SSB per recruit is at equilibrium, with any plus group summed to infinity. The forecast starts from the estimated numbers, applies Baranov’s equation, and has no process error. Mohn’s ρ is the mean, over the peels, of a peel’s last estimate relative to the whole fit’s, less 1.',
  ].flatMap((text) => (text ? paragraph(text) : []))
}

/** A callout names the entries of the list that follows it, which are given in full behind. */
function withBriefLists(nodes: ChapterNode[]): ChapterNode[] {
  return nodes.flatMap((node, at) => {
    const next = nodes.at(at + 1)
    if (node.kind === 'callout' && next?.kind === 'facts')
      return { ...node, text: [...next.items.map(({ label }) => `${label}.`), node.text].join(' ') }
    return node.kind === 'facts' ? [] : node
  })
}

/**
 * What follows the answer's tiles becomes the cautions. So that all fits on two pages, the ladder's table goes to the
 * appendix and the consequences' figures share a row.
 */
export function asWorkingDocument([answer, ...rest]: Chapter[], fit: Fit): Chapter[] {
  const end = answer.children.findIndex(({ kind }) => kind === 'facts') + 1
  const compact = (chapter: Chapter): Chapter => {
    const isRow = chapter.id === CONSEQUENCES_SECTION && fit.consequences?.whyNoSsb === undefined
    const children = chapter.children.map((node): ChapterNode => {
      if (node.kind === 'figure' && isRow) return { ...node, size: 'small' }
      return node.kind === 'table' && node.id === RIVALS_TABLE ? { ...node, detail: true } : node
    })
    return { ...chapter, children }
  }
  return [
    { ...answer, children: answer.children.slice(0, end) },
    {
      id: 'cautions',
      title: 'Cautions',
      children: withBriefLists(answer.children.slice(end)),
    },
    ...rest.map(compact),
  ]
}
