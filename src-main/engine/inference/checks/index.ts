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
import { aside, inStages, type CheckContext, type FitContext } from './context'
import { checkAssessment } from './state-space'
import {
  assessmentModelOf,
  simulableModelOf,
  type Likelihood,
  type Model,
  type Optima,
} from '../../models/model'
import { ALONE } from '../../team'
import { searchedOnce, type Sharing } from '../searched-once'

export { retrospectiveAt, retrospectiveOf } from './state-space/peels'

/** The share of the time that goes on the verdict's test, roughly. */
const VERDICT_SHARE = 0.06

function checkCohorts(context: CheckContext, peels: number): Omit<CohortChecks, 'seed' | 'seconds'> {
  const run = inStages(context)
  // What cannot be divided is begun first, so that the long loops can fill the other threads meanwhile.
  const restarts = run(0.09, aside(checkRestarts))
  const mortalityProfile = run(0.08, aside(checkMortalityProfile))
  const laplaceError = run(0.05, aside(checkLaplaceError))
  const correlations = run(0.02, aside(checkCorrelations))
  const refits = run(0.42, refitSimulated)
  const residuals = run(
    0.04,
    aside((stage) => checkResiduals(stage, refits)),
  )
  const ofParts = {
    retrospective: run(0.08, (stage) => checkRetrospective(stage, peels)),
    withoutSurvey: run(0.05, checkWithoutSurveys),
    withoutYear: run(0.17, checkWithoutYears),
  }
  return {
    ...residuals(),
    ...ofParts,
    restarts: restarts(),
    correlations: correlations(),
    mortalityProfile: mortalityProfile(),
    laplaceError: laplaceError(),
    selfTest: checkSelfTest(context, refits),
  }
}

/** Runs every check on the stock's fit. Their own refits use the default optimisers. */
export function checkStock(
  stock: Stock,
  settings: FitSettings,
  { seed, verdict, team = ALONE, search }: { seed: number; verdict?: Verdict } & Sharing,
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
    const model = searchedOnce(assessmentModelOf(stock, choices), { team, search })
    return model.withFit(settings, (...fit) => stamped(checkAssessment(contextOf(model, ...fit), peels)))
  }
  const model = simulableModelOf(stock, choices)
  return model.withFit(settings, (...fit) => stamped(checkCohorts(contextOf(model, ...fit), peels)))
}
