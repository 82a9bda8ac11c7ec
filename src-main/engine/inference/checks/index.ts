import type { Checks, CohortChecks } from '@shared/results/checks'
import { SIGNIFICANCE, type Verdict } from '@shared/results/verdict'
import { usualPeels, type FitSettings } from '@shared/settings/fit'
import { isTauAtBound } from '@shared/settings/model'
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
import { inStages, type CheckContext, type FitContext } from './context'
import { checkAssessment } from './state-space'
import {
  assessmentModelOf,
  simulableModelOf,
  type Likelihood,
  type Model,
  type Optima,
} from '../../models/model'
import { ALONE, type Team } from '../../team'

export { retrospectiveAt, retrospectiveOf } from './state-space/peels'

/** The share of the time that goes on the verdict's test, roughly. */
const VERDICT_SHARE = 0.06

function checkCohorts(context: CheckContext, peels: number): Omit<CohortChecks, 'seed' | 'seconds'> {
  const run = inStages(context)
  const refits = run(0.42, refitSimulated)
  return {
    ...run(0.04, (stage) => checkResiduals(stage, refits)),
    retrospective: run(0.08, (stage) => checkRetrospective(stage, peels)),
    withoutSurvey: run(0.05, checkWithoutSurveys),
    withoutYear: run(0.17, checkWithoutYears),
    restarts: run(0.09, checkRestarts),
    correlations: run(0.02, checkCorrelations),
    mortalityProfile: run(0.08, checkMortalityProfile),
    laplaceError: run(0.05, checkLaplaceError),
    selfTest: checkSelfTest(context, refits),
  }
}

/** Fits the stock again, and runs every check on that fit. Their own refits use the default optimisers. */
export function checkStock(
  stock: Stock,
  settings: FitSettings,
  { seed, verdict, team = ALONE }: { seed: number; verdict?: Verdict; team?: Team },
  onProgress: (fraction: number) => void = () => undefined,
): Checks {
  const started = performance.now()
  const { model: choices, peels = usualPeels(choices) } = settings
  const contextOf = <Own extends Model, Loaded extends Likelihood>(
    model: Own,
    likelihood: Loaded,
    optima: Optima,
  ): FitContext<Own, Loaded> => {
    if (optima.best.logLik === -Infinity)
      throw new InputError({ code: 'cannot-start', cause: 'There is no fit to check.' })
    // A provisional verdict rests on the textbook test, so the one that will replace it is worked out here.
    const findsVariation =
      verdict?.provisional === false
        ? verdict.finding === 'varies'
        : !isTauAtBound(likelihood.tauAt(optima.best.values)) &&
          (calibratedPValue(model, { seed, team }) ?? 1) <= SIGNIFICANCE
    const report = (fraction: number): void => onProgress(VERDICT_SHARE + (1 - VERDICT_SHARE) * fraction)
    return { ...optima, model, likelihood, seed, team, findsVariation, onProgress: report }
  }
  const stamped = <Found>(found: Found): Found & Pick<Checks, 'seed' | 'seconds'> => ({
    seed,
    ...found,
    seconds: (performance.now() - started) / 1000,
  })
  if (choices.family === 'state-space') {
    const model = assessmentModelOf(stock, choices)
    return model.withFit(settings, (...fit) => stamped(checkAssessment(contextOf(model, ...fit), peels)))
  }
  const model = simulableModelOf(stock, choices)
  return model.withFit(settings, (...fit) => stamped(checkCohorts(contextOf(model, ...fit), peels)))
}
