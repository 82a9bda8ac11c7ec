/** Fits the accepted assessment, the same with varying mortality, and the run's own model, each with its peels. */
import { CASE_IDS, type CaseId, type ConsequenceFits, type FittedCase } from '@shared/results/consequences'
import type { CohortValue, StateSpaceResult } from '@shared/results/fit'
import { faultOf } from '@shared/results/verdict'
import { usualPeels, type FitSettings } from '@shared/settings/fit'
import { acceptedChoices, isSameModel, rungChoices } from '@shared/settings/state-space/rungs'
import { CATCH } from '@shared/settings/state-space/structure'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { DEFAULT_OPTIMISERS } from '../laplace/maximise'
import { assessmentModelOf, refuseUnlessStateSpace, type AssessmentModel, type Point } from '../models/model'
import { ALONE } from '../team'
import { retrospectiveAt } from './checks/state-space/peels'
import { fitModel } from './fit-stock'
import { searchedOnce, type Sharing } from './searched-once'

/** Of the whole time, that which the fits take before their peels. */
const SHARE_OF_FITS = 0.3

function fitWhole(model: AssessmentModel): { result: StateSpaceResult; point: Point } {
  const points: Point[] = []
  const result = fitModel(model, DEFAULT_OPTIMISERS, {
    onOptima: ({ best }) => points.push(best.values.slice()),
  })
  if (result) return { result: result as StateSpaceResult, point: points[0] }
  throw new InputError({
    code: 'cannot-start',
    cause: 'The likelihood of one of the models to compare cannot be evaluated for these data.',
    remedy: model.advice().infeasible,
  })
}

function gridOf(cells: CohortValue[]): number[][] {
  return [...Map.groupBy(cells, ({ year }) => year).values()].map((row) => row.map(({ value }) => value))
}

/** Always with the default optimisers. Throws an InputError for a cohort model. */
export function fitConsequences(
  stock: Stock,
  { model: run, peels = usualPeels(run) }: Pick<FitSettings, 'model' | 'peels'>,
  { team = ALONE, search }: Sharing = {},
  onProgress?: (share: number) => void,
): ConsequenceFits {
  refuseUnlessStateSpace(run, 'The consequences')
  const choices = { accepted: acceptedChoices(run), varying: rungChoices(run, 'assessment'), run }
  const twin = (['accepted', 'varying'] as const).find((id) => isSameModel(run, choices[id]))
  const ids: CaseId[] = CASE_IDS.filter((id) => id !== 'run' || !twin)
  const models = ids.map((id) => assessmentModelOf(stock, choices[id]))
  let done = 0
  const fits = team.map(
    ids.length,
    (index) => fitWhole(searchedOnce(models[index], { search })),
    () => onProgress?.((SHARE_OF_FITS * ++done) / ids.length),
  )

  const cases = fits.map(({ result, point }, index): FittedCase => {
    const fault = faultOf(result)
    const retrospective = retrospectiveAt(models[index], point, fault ? 0 : peels, {
      team,
      onProgress: (share) =>
        onProgress?.(SHARE_OF_FITS + ((1 - SHARE_OF_FITS) * (index + share)) / ids.length),
    })
    const { tau, mLevel, ssb = [], meanF, recruits, drifts } = result
    return {
      id: ids[index],
      ...(fault && { fault }),
      ...{ tau, mLevel, ssb, meanF, recruits },
      shareReported: drifts.find(({ fleet }) => fleet === CATCH)?.years.at(-1)?.estimate ?? 1,
      mohnsRho: retrospective.mohnsRho,
      peelsUsed: retrospective.peels.filter(({ ending }) => ending !== 'failed').length,
      numbers: gridOf(result.numbers),
      fishingMortality: gridOf(result.fishingMortality),
      naturalMortality: gridOf(result.naturalMortality),
    }
  })
  const own: FittedCase[] = twin ? [{ ...cases[ids.indexOf(twin)], id: 'run', sameAs: twin }] : []
  return { peels, ...models[0].forecastInputs(), models: [...cases, ...own] }
}
