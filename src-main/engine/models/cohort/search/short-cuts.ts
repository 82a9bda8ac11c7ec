/** Which quicker ways to the same peaks are open to a fit. */
import { areDefault, DEFAULT_OPTIMISERS } from '../../../laplace/maximise'
import type { ParameterMap } from '../../../laplace/problem'
import { ENGINE_VERSION, SHORT_CUTS_VERSION } from '../../../version'
import type { Design } from '../design'

/** The one switch between the searches of earlier engines, which other optimisers also use, and the quicker ones. */
export function takesShortCuts(
  { engineVersion = ENGINE_VERSION, isCareful = false }: Design,
  optimisers = DEFAULT_OPTIMISERS,
): boolean {
  const mayTake = engineVersion >= SHORT_CUTS_VERSION && !isCareful
  return mayTake && areDefault(optimisers) && optimisers.innerTolerance === null
}

/** A linear profile's cost grows with the cube of the years and parameters, and past this many the usual search is quicker. */
const MAX_VARIABLES = 100

/** The paper's design has one: no catch, no year effects, independent years, and τ and one σ to estimate. */
export function hasLinearProfile(
  { at, model, hasCatch, hasYearEffect }: Design,
  { slotOf }: ParameterMap,
): boolean {
  if (hasCatch || model.ar1 || hasYearEffect.includes(true) || at.count > MAX_VARIABLES) return false
  for (let variable = at.logSigma; variable < at.omegaSquared; variable++)
    if (slotOf[variable] !== slotOf[at.logSigma]) return false
  return slotOf[at.tauSquared] >= 0 && slotOf[at.logSigma] >= 0
}
