import type { Fit, FitRun, Run, StockVersion } from '../results/runs'
import { fitView } from '../views/fit'
import { runView } from '../views/run'
import type { Manuscript } from './document'
import { fitManuscript } from './fit-report'
import { planManuscript } from './plan-report'
import { benchmarkManuscript } from './benchmark-report'
import { studyManuscript } from './study-report'

/** What a run was made from, as far as the store still has it. */
export interface Origin {
  fit?: FitRun
  data?: StockVersion
}

export function draftManuscript(fit: Fit, name: string): Manuscript {
  return fitManuscript(fitView(fit, name), fit)
}

export function runManuscript(run: Run, { fit, data }: Origin = {}): Manuscript {
  const view = runView(run)
  switch (run.kind) {
    case 'fit':
      return fitManuscript(view, run, run.id)
    case 'plan':
      return planManuscript(view, run, fit)
    case 'study':
      return studyManuscript(view, run, fit)
    case 'race':
      return benchmarkManuscript(view, run, data)
  }
}
