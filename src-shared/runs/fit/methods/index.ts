/** The methods and sources of any fits, family by family. */
import type { ChapterNode } from '../../../report/document'
import { modelMethods, modelSources, type MethodText } from '../../../report/model-methods'
import type { ReportMatter } from '../../../report/outline'
import { isStateSpace, type Fit } from '../schema'
import { stateSpaceMethods, stateSpaceSources } from './state-space'

/** `name` tells a fit from the others in a report of several. `others` are cohort models that are not fits. */
export function methodsOf(
  fits: (Fit & { name: string })[],
  others: MethodText[] = [],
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
    .concat(others)
  const heading = (id: string, title: string): ChapterNode[] =>
    cohort.length > 0 && stateSpace.length > 0 ? [{ kind: 'section', id, title, children: [] }] : []
  return {
    methods: [
      ...heading('cohort-model', 'The cohort model'),
      ...(cohort.length > 0 ? modelMethods(cohort) : []),
      ...heading('state-space-model', 'The state-space model'),
      ...(stateSpace.length > 0 ? stateSpaceMethods(stateSpace) : []),
    ],
    sources: [
      ...(cohort.length > 0 ? modelSources(cohort) : []),
      ...(stateSpace.length > 0 ? stateSpaceSources(stateSpace) : []),
    ],
  }
}
