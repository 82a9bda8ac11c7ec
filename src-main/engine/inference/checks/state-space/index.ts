/** The checks of a state-space fit. */
import type { StateSpaceChecks } from '@shared/results/checks'
import { InputError } from '@shared/stock/messages'
import { streamFor } from '../../../numerics/random'
import { inStages } from '../context'
import { checkSubsets } from '../omissions'
import { judgeRestarts } from '../restarts'
import type { AssessmentContext } from './refit'
import { checkOneStepResiduals, checkProcessResiduals } from './residuals'
import { checkRetrospective } from './retrospective'
import { checkRecovery, refitSimulated } from './self-test'
import { checkStockWithoutSurveys } from './stock-without-survey'

const RESTARTS = 20

export function checkAssessment(
  context: AssessmentContext,
  peels: number,
): Omit<StateSpaceChecks, 'seed' | 'seconds'> {
  const { model, likelihood, best, seed } = context
  const real = likelihood.residualsAt(best.values, streamFor(seed, 'processResiduals'))
  if (!real) throw new InputError({ code: 'cannot-start', cause: 'There is no fit to check.' })
  const run = inStages(context)
  const refits = run(0.4, refitSimulated)
  const simulated = refits.map(({ residuals }) => residuals)
  const ofResiduals = context.team.aside(() => ({
    ...checkOneStepResiduals(context, real, simulated),
    processResiduals: checkProcessResiduals(real, simulated),
  }))
  const surveys = model.fleets.slice(1).map(({ name }) => name)
  // Half start around a point that owes nothing to the fit, which may itself be far astray.
  const centres = [best.values, likelihood.firstStart()]
  const ofRefits = {
    ...run(0.2, (stage) => checkRetrospective(stage, peels, refits)),
    stockWithoutSurvey: run(0.1, (stage) => checkStockWithoutSurveys(stage, refits)),
    withoutSurvey: run(0.1, (stage) =>
      checkSubsets(stage, 'survey', surveys, (position) => model.withoutSurvey(surveys[position])),
    ),
    restarts: run(0.2, (stage) =>
      judgeRestarts(stage, RESTARTS, centres, (number) => streamFor(seed, 'stateSpaceRestarts', number)),
    ),
  }
  return { family: 'state-space', ...ofResiduals(), ...ofRefits, selfTest: checkRecovery(context, refits) }
}
