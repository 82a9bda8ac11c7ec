import type { TruthOf } from '@shared/settings/study'
import type { ModelData, SurveyIndex } from '../data/model-data'
import { dropUnseen } from '../data/subsets'
import type { RandomStream } from '../../../numerics/random'

const INITIAL_SIZE = 200
const CATCHABILITY = 0.5

/**
 * The paper's design: cohorts that live side by side with no catch, seen by every survey at the start of each
 * year after the first. The draws do not depend on τ, σ, M, ω or the share kept, so scenarios share them.
 */
export function simulatePaperDesign(truth: TruthOf<'paper'>, random: RandomStream): ModelData {
  const { years, cohorts, surveys, tau, sigma, omega, M, available } = truth
  const logMean = [Math.log(CATCHABILITY * INITIAL_SIZE)]
  for (let year = 0; year < years; year++) logMean.push(logMean[year] - M - tau * random.normal())

  const indices: SurveyIndex[] = []
  let candidates = surveys * years * cohorts
  let wanted = Math.max(Math.round(available * candidates), 1)
  for (let survey = 0; survey < surveys; survey++) {
    for (let year = 1; year <= years; year++) {
      const yearEffect = omega * random.normal()
      for (let cohort = 0; cohort < cohorts; cohort++) {
        const logIndex = logMean[year] + yearEffect + sigma * random.normal()
        // Selection sampling: every subset of the wanted size is as likely as any other.
        if (random.uniform() * candidates-- >= wanted) continue
        wanted--
        indices.push({ survey, cohort, year, timing: 0, value: Math.exp(logIndex) })
      }
    }
  }

  const none = new Array<number>(years).fill(0)
  return dropUnseen({
    firstYear: 0,
    yearCount: years,
    cohorts: Array.from({ length: cohorts }, (_, label) => ({
      label,
      firstYear: 0,
      catches: none,
      mortality: none,
    })),
    surveys: Array.from({ length: surveys }, (_, survey) => `S${survey + 1}`),
    indices,
    covariates: [],
    mortalityIsKnown: false,
    leastMortality: 0,
  })
}
