/** Simpler settings to try when a fit is void. */
import { capitalised, extent, listed } from '@shared/numbers'
import type { FitResult, Remedy } from '@shared/results/fit'
import type { FitSettings } from '@shared/settings/fit'
import type { ModelChoices } from '@shared/settings/model'
import { areDefault, DEFAULT_OPTIMISERS } from '../laplace/maximise'
import type { Design } from '../models/cohort/design'

/** The value that assessments assume when they know no better. */
const CUSTOMARY_M = 0.2

interface Change {
  /** In the imperative, without a capital. */
  words: string
  apply: (settings: FitSettings) => FitSettings
}

function inModel(words: string, change: (model: ModelChoices) => ModelChoices): Change {
  return {
    words,
    apply: (settings) => ({ ...settings, model: { ...settings.model, ...change(settings.model) } }),
  }
}

/** The mildest come first. None touches a value that the user has fixed. */
function changesBesideQ({ model, data }: Design, settings: FitSettings, result: FitResult): Change[] {
  const fitsExactly = result.warnings.some(({ code }) => code === 'sigma-at-bound')
  const changes: (Change | false)[] = [
    !areDefault(settings) && {
      words: 'use the default optimisers',
      apply: (from) => ({ ...from, ...DEFAULT_OPTIMISERS }),
    },
    fitsExactly &&
      model.sigma === 'survey' &&
      model.fix?.sigma === undefined &&
      data.surveys.length > 1 &&
      inModel('use one σ for all surveys', () => ({ sigma: 'common' })),
    model.ar1 && model.fix?.rho === undefined && inModel('turn AR(1) off', () => ({ ar1: false })),
    model.estimateM &&
      (data.mortalityIsKnown
        ? inModel('keep to the known mortality', () => ({ estimateM: false }))
        : inModel(`fix M at the customary ${CUSTOMARY_M}`, ({ fix }) => ({
            estimateM: false,
            fix: { ...fix, M: CUSTOMARY_M },
          }))),
  ]
  return changes.filter((change) => change !== false)
}

function changesToQ({ model, catchabilities }: Design): Change[] {
  if (model.catchability === 'survey' || model.tieQFrom !== undefined || model.fix?.q) return []
  const [youngest, oldest] = extent(catchabilities.map(({ age }) => age ?? 0))
  const middle = Math.ceil((youngest + oldest) / 2)
  return [
    ...(middle < oldest ? [inModel(`tie q from age ${middle}`, () => ({ tieQFrom: middle }))] : []),
    inModel('use one q for each survey', () => ({ catchability: 'survey' })),
  ]
}

/** Each change alone, and then each change to q with all the others. */
export function possibleRemedies(design: Design, settings: FitSettings, result: FitResult): Remedy[] {
  const [others, toQ] = [changesBesideQ(design, settings, result), changesToQ(design)]
  const alone = [...others, ...toQ].map((change) => [change])
  const together = others.length > 0 ? toQ.map((change) => [...others, change]) : []
  return [...alone, ...together].map((changes) => ({
    label: capitalised(listed(changes.map(({ words }) => words))),
    settings: changes.reduce((from, { apply }) => apply(from), settings),
  }))
}
