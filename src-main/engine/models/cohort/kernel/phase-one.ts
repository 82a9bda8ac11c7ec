import { Joint } from './joint'

/**
 * Minus the log-likelihood with no random effects, for the first phase of a fit; ε and ω² must be 0.
 * Each free σ is set to its best value, so the slopes left in `joint.gradient` are those of the profile.
 */
export function evaluatePhaseOne(joint: Joint, minLogSigma: f64): f64 {
  if (!joint.updateResiduals()) return Infinity
  const variables = joint.variables
  const surveys = joint.surveys
  const firstLogSigma = variables.firstLogSigma
  for (let survey = 0; survey < surveys.count; survey++) {
    const slot = variables.slotOf[firstLogSigma + survey]
    if (slot < 0) continue
    let firstTied = 0
    while (variables.slotOf[firstLogSigma + firstTied] != slot) firstTied++
    if (firstTied < survey) {
      variables.values[firstLogSigma + survey] = variables.values[firstLogSigma + firstTied]
      continue
    }
    let squares: f64 = 0
    let count = 0
    for (let tied = survey; tied < surveys.count; tied++) {
      if (variables.slotOf[firstLogSigma + tied] != slot) continue
      squares += surveys.dot(tied, surveys.residual, surveys.residual)
      count += surveys.indexCount(tied)
    }
    variables.values[firstLogSigma + survey] = max(0.5 * Math.log(squares / f64(count)), minLogSigma)
  }
  joint.readVariances()
  const value = joint.scoreResiduals()
  return isFinite(value) ? value : Infinity
}
