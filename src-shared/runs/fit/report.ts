/** A fit's view, rearranged and completed as a working document. */
import { isStateSpace, type Fit } from './schema'
import { faultOf } from '../../results/verdict'
import { BOUNDS } from '../../settings/parameters'
import { PROFILE_CUTOFF } from '../../settings/model'
import { CHECKS_SECTION } from './view/checks'
import { warningCallouts } from './view/answer'
import { paragraph } from '../../views/nodes'
import { counted, grouped } from '../../numbers'
import type { Facts, View } from '../../views/tree'
import type { Chapter, ChapterNode, Manuscript } from '../../report/document'
import { fitCommands, seedsOf } from './command'
import { methodsOf } from './methods'
import { checksMethods } from './methods/checks'
import { sentences } from '../../report/model-methods'
import { assemble, reproduction } from '../../report/outline'
import { fitView } from './view'
import { asWorkingDocument, comparisonMethods } from './working-document'

function inference({ result, calibration }: Fit): ChapterNode[] {
  const errors = 'Standard errors come from the inverse Hessian of L*.'
  if (result.tauFixed) return [paragraph(errors)]
  const textbook = sentences(
    errors,
    `The likelihood ratio is twice the rise in log-likelihood from the best fit that has τ = ${BOUNDS.tau}; its textbook p-value takes it as half zero and half chi-square with one degree of freedom.`,
    result.profile95 !== undefined &&
      `The profile interval holds every τ whose refit is within ${PROFILE_CUTOFF} of the best on that scale.`,
  )
  if (!calibration || faultOf(result)) return [textbook]
  return [
    textbook,
    sentences(
      `The calibrated results replace that theory by simulation. At each trial τ the other parameters are refitted, and data sets are simulated with the ${result.model.family === 'state-space' ? 'fitted F and recruits, the real gaps, and fresh deviations, drifts and errors' : 'real catches and gaps'}:`,
      `${grouped(calibration.replicates)} at each τ that decides the test or a limit, from seed ${calibration.seed}.`,
      'The score for τ in the real data is ranked among theirs. The p-value is that rank at τ’s bound, the interval holds every τ that is not rejected at 5%, and the bias-corrected estimate is the τ at which the real data are the median.',
      calibration.catchBreak !== undefined &&
        `The calibration’s model has one more parameter, a scale for the catches from ${calibration.catchBreak.year} on, since its likelihood ratio passes the 5% point for a break in an unknown year.`,
    ),
  ]
}

/** The verdict keeps the warnings that void it, and names the others. */
function withBriefWarnings(answer: Chapter, { result }: Fit): Chapter {
  const mild = warningCallouts(result).filter(({ tone }) => tone === 'warning')
  const isMild = (node: ChapterNode): boolean =>
    node.kind === 'callout' && mild.some(({ text }) => text === node.text)
  const first = answer.children.find(isMild)
  const brief: ChapterNode = {
    kind: 'callout',
    tone: 'warning',
    title: counted(mild.length, mild.length < result.warnings.length ? 'other warning' : 'warning'),
    text: mild.map(({ title = '' }) => `${title}.`).join(' '),
  }
  const children = answer.children.flatMap((node) => (node === first ? brief : isMild(node) ? [] : node))
  return { ...answer, children }
}

function fitStamp(fit: Fit): Facts['items'] {
  return [
    { label: 'Data SHA-256', value: fit.data.hash },
    { label: 'Seed', value: seedsOf(fit).join(', ') || 'None: the fit draws no random numbers' },
    { label: 'Taufit version', value: fit.appVersion },
  ]
}

export function fitManuscript(view: View, fit: Fit, id?: number): Manuscript {
  const { methods, sources } = methodsOf([{ ...fit, name: 'the fit' }])
  const warnings = warningCallouts(fit.result)
  const unchecked: Chapter = {
    id: CHECKS_SECTION,
    title: 'Checks',
    children: [paragraph('This fit has not been checked. Run the checks to add them here.')],
  }
  const brief = view.sections.map((one) => (one.id === 'answer' ? withBriefWarnings(one, fit) : one))
  const sections = isStateSpace(fit) ? asWorkingDocument(brief, fit) : brief
  return assemble(
    {
      ...view,
      sections: [
        ...sections,
        ...(sections.some((one) => one.id === unchecked.id) ? [] : [unchecked]),
        {
          id: 'warnings',
          title: 'Warnings',
          children: warnings.length > 0 ? warnings : [paragraph('The fit raised no warnings.')],
        },
      ],
    },
    {
      methods: [...methods, ...inference(fit), ...comparisonMethods(fit), ...checksMethods(fit)],
      sources,
      reproduce: reproduction(fitStamp(fit), fitCommands(fit, id)),
    },
  )
}

export function draftManuscript(fit: Fit, name: string): Manuscript {
  return fitManuscript(fitView(fit, name), fit)
}
