import type { Checks } from '@shared/results/checks'
import type { FitSettings } from '@shared/settings/fit'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { withFit } from '../../model/peaks'
import { designOfStock } from '../../model/stock-design'
import { checkCorrelations } from './correlations'
import { checkLaplaceError } from './laplace-error'
import { checkMortalityProfile } from './mortality-profile'
import { checkWithoutSurveys, checkWithoutYears } from './omissions'
import { checkResiduals } from './residuals'
import { checkRestarts } from './restarts'
import { checkRetrospective } from './retrospective'
import { checkSelfTest, refitSimulated } from './self-test'
import type { Subject } from './subject'

/** Fits the stock again, and runs every check on that fit. Their own refits use the default optimisers. */
export function checkStock(
  stock: Stock,
  settings: FitSettings,
  { seed }: { seed: number },
  onProgress: (fraction: number) => void = () => undefined,
): Checks {
  const started = performance.now()
  const design = designOfStock(stock, settings.model)
  return withFit(design, settings, (likelihood, peaks) => {
    if (peaks.best.logLik === -Infinity)
      throw new InputError({ code: 'cannot-start', cause: 'There is no fit to check.' })
    let done = 0
    /** `share` is of the whole time, roughly. */
    const run = <Result>(share: number, check: (subject: Subject) => Result): Result => {
      const report = (fraction: number): void => onProgress(done + share * fraction)
      const result = check({ ...peaks, likelihood, design, seed, onProgress: report })
      done += share
      return result
    }
    const echoes = run(0.5, refitSimulated)
    return {
      seed,
      ...run(0.04, (subject) => checkResiduals(subject, echoes, stock.catch.axis === 'age')),
      retrospective: run(0.02, checkRetrospective),
      withoutSurvey: run(0.02, checkWithoutSurveys),
      withoutYear: run(0.14, checkWithoutYears),
      restarts: run(0.11, checkRestarts),
      correlations: run(0.02, checkCorrelations),
      mortalityProfile: run(0.1, checkMortalityProfile),
      laplaceError: run(0.05, checkLaplaceError),
      selfTest: run(0, (subject) => checkSelfTest(subject, echoes)),
      seconds: (performance.now() - started) / 1000,
    }
  })
}
