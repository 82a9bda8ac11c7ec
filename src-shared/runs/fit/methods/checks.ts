/** How a state-space fit was checked. */
import type { ChapterNode } from '../../../report/document'
import { sentences } from '../../../report/model-methods'
import type { Fit } from '../schema'

export function checksMethods({ checks }: Fit): ChapterNode[] {
  if (checks?.family !== 'state-space') return []
  return [
    sentences(
      'One-step-ahead residuals are those of the model linearised at its mode, with the parameters at their estimates. Process residuals are of one draw of the states given the data.',
      'In each peel of the retrospective analysis, every fleet loses one more of its own last years.',
      `Patterns are judged at the 5% level against refits of up to ${checks.selfTest.replicates} data sets simulated from the fit, from seed ${checks.seed}.`,
    ),
  ]
}
