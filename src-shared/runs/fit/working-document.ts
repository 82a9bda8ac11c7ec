/** A state-space report gathers its cautions after the finding, the rivals and the consequences. */
import type { Chapter, ChapterNode } from '../../report/document'
import { paragraph } from '../../views/nodes'
import type { Fit } from './schema'
import { RIVALS_TABLE } from './view/state-space/rivals'

const CAUTIONS_SECTION = 'cautions'

export function comparisonMethods({ rivals, consequences }: Fit): ChapterNode[] {
  return [
    rivals &&
      'Each rung of the ladder of rivals keeps this fit’s structure, omissions, covariates and form of deviations, and is fitted with τ free and with τ at its bound. A rival explains the pattern if its rung fails the textbook test, and its size is read from the fit with constant mortality. Of several, the one that fits best leads. The rung that is this fit’s own model is judged by this fit’s verdict.',
    consequences &&
      'For the consequences, the accepted assessment is the lowest rung without deviations, and the others are at their fitted τ. SSB per recruit is at equilibrium, with any plus group summed to infinity. The forecast starts from the estimated numbers, applies Baranov’s equation, and has no process error. Mohn’s ρ is the mean, over the peels, of a peel’s last estimate relative to the whole fit’s, less 1.',
  ].flatMap((text) => (text ? paragraph(text) : []))
}

/** What follows the answer's tiles becomes a chapter, and the ladder's table goes behind, as its figure says as much. */
export function asWorkingDocument([answer, ...rest]: Chapter[]): Chapter[] {
  const end = answer.children.findIndex(({ kind }) => kind === 'facts') + 1
  const setAside = (node: ChapterNode): ChapterNode =>
    node.kind === 'table' && node.id === RIVALS_TABLE ? { ...node, detail: true } : node
  return [
    { ...answer, children: answer.children.slice(0, end) },
    {
      id: CAUTIONS_SECTION,
      title: 'Cautions',
      children: answer.children.slice(end),
    },
    ...rest.map((chapter) => ({ ...chapter, children: chapter.children.map(setAside) })),
  ]
}
