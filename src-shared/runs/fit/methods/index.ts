/** The methods and sources of any fits, family by family. */
import type { ChapterNode } from '../../../report/document'
import { modelMethods, modelSources, type MethodText } from '../../../report/model-methods'
import type { ReportMatter } from '../../../report/outline'
import { isStateSpace, type Fit } from '../schema'
import { simulatedMethods, simulatedSources, type StateSpaceMethod } from './simulated'
import { stateSpaceMethods, stateSpaceSources } from './state-space'

export type SimulatedMethod = MethodText | StateSpaceMethod

const isOfCohorts = (method: SimulatedMethod): method is MethodText => method.model.family !== 'state-space'

/** `name` tells a fit from the others in a report of several. `others` are the models of studies and plans. */
export function methodsOf(
  fits: (Fit & { name: string })[],
  others: SimulatedMethod[] = [],
): Pick<ReportMatter, 'methods' | 'sources'> {
  const stateSpace = fits.filter(isStateSpace)
  const cohort = fits
    .flatMap(({ name, data: { stock }, settings, result: { model, beta = {} } }): MethodText[] =>
      model.family === 'state-space'
        ? []
        : [
            {
              name,
              model,
              mortalityIsKnown: stock.mortality !== null,
              covariates: Object.keys(beta),
              optimisers: settings,
            },
          ],
    )
    .concat(others.filter(isOfCohorts))
  const simulated = others.filter((method): method is StateSpaceMethod => !isOfCohorts(method))
  const heading = (id: string, title: string): ChapterNode[] =>
    cohort.length > 0 && stateSpace.length + simulated.length > 0
      ? [{ kind: 'section', id, title, children: [] }]
      : []
  return {
    methods: [
      ...heading('cohort-model', 'The cohort model'),
      ...(cohort.length > 0 ? modelMethods(cohort) : []),
      ...heading('state-space-model', 'The state-space model'),
      ...(stateSpace.length > 0 ? stateSpaceMethods(stateSpace) : []),
      ...(simulated.length > 0 ? simulatedMethods(simulated) : []),
    ],
    sources: [
      ...(cohort.length > 0 ? modelSources(cohort) : []),
      ...(stateSpace.length > 0 ? stateSpaceSources(stateSpace) : []),
      ...(simulated.length > 0 ? simulatedSources(simulated) : []),
    ],
  }
}
