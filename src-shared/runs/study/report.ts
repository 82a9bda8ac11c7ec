import { methodsOf, type SimulatedMethod } from '../fit/methods'
import type { FitRun } from '../fit/schema'
import type { StudyRun } from './schema'
import { resolveCohort } from '../../settings/cohort'
import { estimatorNames, estimatorsOf, knowsMortality } from '../../settings/study-work'
import { paragraph } from '../../views/nodes'
import { counted } from '../../numbers'
import type { View } from '../../views/tree'
import { command } from '../../report/command'
import type { ChapterNode, Manuscript } from '../../report/document'
import { equation, sentences } from '../../report/model-methods'
import { assemble, reproduction, simulationStamp } from '../../report/outline'

export function studyMethods({ design, source }: StudyRun, name?: string): SimulatedMethod[] {
  const mortalityIsKnown = knowsMortality(design.generator, source)
  const covariates = design.generator.kind === 'fit' ? null : []
  const names = estimatorNames(design)
  return estimatorsOf(design).map(({ model, ...optimisers }, index) => {
    const own = {
      name: [names.length > 1 && `“${names[index]}”`, name].filter(Boolean).join(' in '),
      optimisers,
    }
    if (model.family === 'state-space') return { ...own, model }
    return { ...own, model: resolveCohort(model, mortalityIsKnown), mortalityIsKnown, covariates }
  })
}

function summaries({ design }: StudyRun): ChapterNode[] {
  return [
    { kind: 'section', id: 'summaries', title: 'Summaries', children: [] },
    sentences(
      `Each scenario has ${counted(design.replicates, 'simulated data set')}. A replicate’s random numbers depend only on the seed and its number, so scenarios and estimators share them.`,
      'Failed fits are counted and left out. Over the R that succeed, with estimates T of the true τ,',
    ),
    equation('bias = Σ_{r} (T_{r} − τ) / R,   RMSE = (Σ_{r} (T_{r} − τ)^{2} / R)^{1/2}'),
  ]
}

function studyCommand({ design }: StudyRun): ChapterNode[] {
  const { generator } = design
  const where = generator.kind === 'fit' ? `In the store that holds run ${generator.run}` : 'In any store'
  return [paragraph(`${where}, with any number of workers:`), command('study', [[design]])]
}

/** `source` is the fit that it simulates from, if the store still has it. */
export function studyManuscript(view: View, study: StudyRun, source?: FitRun): Manuscript {
  const { methods, sources } = methodsOf([], studyMethods(study))
  const stamp = simulationStamp(study.design.seed, study.appVersion, source)
  return assemble(view, {
    methods: [...methods, ...summaries(study)],
    sources,
    reproduce: reproduction(stamp, studyCommand(study)),
  })
}
