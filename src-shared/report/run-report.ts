import type { Fit, FitRun, Run } from '../results/runs'
import { fitView } from '../views/fit'
import { runView } from '../views/run'
import type { Manuscript } from './document'
import { fitManuscript } from './fit-report'
import { planManuscript } from './plan-report'
import { studyManuscript } from './study-report'

export function draftManuscript(fit: Fit, name: string): Manuscript {
  return fitManuscript(fitView(fit, name), fit)
}

/** `source` is the fit that the run was made from, if it has one and the store still does. */
export function runManuscript(run: Run, source?: FitRun): Manuscript {
  const view = runView(run)
  switch (run.kind) {
    case 'fit':
      return fitManuscript(view, run, run.id)
    case 'plan':
      return planManuscript(view, run, source)
    case 'study':
      return studyManuscript(view, run, source)
  }
}
