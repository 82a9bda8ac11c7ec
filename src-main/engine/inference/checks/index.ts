import type { Checks } from '@shared/results/checks'
import { SIGNIFICANCE, type Verdict } from '@shared/results/verdict'
import type { FitSettings } from '@shared/settings/fit'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { calibratedPValue } from '../calibration'
import { checkCorrelations } from './correlations'
import { checkLaplaceError } from './laplace-error'
import { checkMortalityProfile } from './mortality-profile'
import { checkWithoutSurveys, checkWithoutYears } from './omissions'
import { checkResiduals } from './residuals'
import { checkRestarts } from './restarts'
import { checkRetrospective } from './retrospective'
import { checkSelfTest, refitSimulated } from './self-test'
import type { CheckContext } from './context'
import { simulableModelOf } from '../../models/model'

export { retrospectiveAt, retrospectiveOf } from './state-space/peels'

/** Fits the stock again, and runs every check on that fit. Their own refits use the default optimisers. */
export function checkStock(
  stock: Stock,
  settings: FitSettings,
  { seed, verdict }: { seed: number; verdict?: Verdict },
  onProgress: (fraction: number) => void = () => undefined,
): Checks {
  const started = performance.now()
  const model = simulableModelOf(stock, settings.model)
  // A provisional verdict rests on the textbook test, so the one that will replace it is worked out here.
  const findsVariation =
    verdict?.provisional === false
      ? verdict.finding === 'varies'
      : (calibratedPValue(model, { seed }) ?? 1) <= SIGNIFICANCE
  return model.withFit(settings, (likelihood, optima) => {
    if (optima.best.logLik === -Infinity)
      throw new InputError({ code: 'cannot-start', cause: 'There is no fit to check.' })
    let done = 0.06
    /** `share` is of the whole time, roughly. */
    const run = <Result>(share: number, check: (context: CheckContext) => Result): Result => {
      const report = (fraction: number): void => onProgress(done + share * fraction)
      const result = check({ ...optima, likelihood, model, seed, findsVariation, onProgress: report })
      done += share
      return result
    }
    const refits = run(0.42, refitSimulated)
    return {
      seed,
      ...run(0.04, (context) => checkResiduals(context, refits)),
      retrospective: run(0.02, checkRetrospective),
      withoutSurvey: run(0.05, checkWithoutSurveys),
      withoutYear: run(0.17, checkWithoutYears),
      restarts: run(0.09, checkRestarts),
      correlations: run(0.02, checkCorrelations),
      mortalityProfile: run(0.08, checkMortalityProfile),
      laplaceError: run(0.05, checkLaplaceError),
      selfTest: run(0, (context) => checkSelfTest(context, refits)),
      seconds: (performance.now() - started) / 1000,
    }
  })
}
