/** AIC, for the fits between which it means something. */
import { listed } from '../numbers'
import type { CohortSettings } from '../settings/cohort'
import { valueFor } from '../settings/options'
import { isStateSpace, type FitRun, type StateSpaceFit } from '../runs/fit/schema'

/** Fits with one `group` can be ranked, and `deltaAic` is from the best of them. */
export type AicStanding =
  | { aic: number; deltaAic: number; group: number; reason: null }
  | { aic: null; deltaAic: null; group: null; reason: string }

/** What REML integrates out. */
function fixedEffects(
  { result: { catchability, warnings }, data }: FitRun,
  model: CohortSettings,
): unknown[] {
  const levels = catchability.map(({ survey, age }) => ({
    survey,
    level: JSON.stringify([
      survey,
      age === null ? age : Math.min(age, valueFor(model.tieQFrom, survey) ?? age),
    ]),
    isFixed: model.fix?.q?.some((q) => q.survey === survey && (q.age ?? age) === age),
  }))
  const q = [...Map.groupBy(levels, ({ level }) => level)].filter(
    ([, tie]) => !tie.some((one) => one.isFixed),
  )
  const covariates = (data.stock.covariates?.series ?? [])
    .filter(({ name }) => valueFor(model.fix?.beta, name) === undefined)
    .map(({ values }) => values.map(({ year, value }) => `${year} ${value}`).sort())
  // An M that is held at its bound is not integrated out.
  const integratesM = model.estimateM && !warnings.some(({ code }) => code === 'm-at-bound')
  return [integratesM, q.map(([level]) => level).sort(), covariates.sort()]
}

function observed({ result }: Pick<FitRun, 'result'>): string[] {
  return result.fitted.map(({ year, age, observed }) => `${year} ${age} ${observed}`).sort()
}

/** What two cohort fits must share, each with its name. Null is for a fit that it does not concern. */
const OF_COHORT: [words: string, of: (run: FitRun, model: CohortSettings) => unknown][] = [
  ['its survey indices', observed],
  [
    'its catches',
    ({ data: { stock } }) => [
      stock.plusGroup,
      stock.catch.cells
        .flatMap(({ year, age, value, plus }) => ((value ?? 0) > 0 ? `${year} ${age} ${value} ${plus}` : []))
        .sort(),
    ],
  ],
  ['its anchor', (_, model) => model.anchor],
  ['its likelihood (ML or REML)', (_, model) => model.likelihood],
  [
    'the fixed effects (q, β and M) that REML integrates out',
    (run, model) => (model.likelihood === 'reml' ? fixedEffects(run, model) : null),
  ],
]

/** A prior's density is part of the likelihood, and a flat one leaves an arbitrary constant for each state. */
const OF_STATE_SPACE: [words: string, of: (fit: StateSpaceFit) => unknown][] = [
  ['its catches or survey indices', observed],
  [
    'the prior on the level of mortality, whose density is part of the likelihood',
    ({ result: { model } }) => (model.estimateM ? model.mPriorSd : 0),
  ],
  [
    'the number of first-year states with a flat prior (each group of F has one)',
    ({ result: { model, warnings } }) => [
      new Set(model.structure.fGroups.filter((group) => group !== null)).size,
      warnings.find(({ code }) => code === 'unseen-cohort')?.message,
    ],
  ],
]

function requirementsOf(run: FitRun): { words: string; key: string }[] {
  const { model } = run.result
  const values =
    model.family === 'state-space'
      ? OF_STATE_SPACE.map(([words, of]) => [words, of(run as StateSpaceFit)] as const)
      : OF_COHORT.map(([words, of]) => [words, of(run, model)] as const)
  return values.map(([words, value]) => ({ words, key: JSON.stringify(value) }))
}

function ownFault({ result }: FitRun): string | undefined {
  if (!result.converged) return 'It did not converge.'
  if (!result.identified) return 'It is not identified.'
  if (result.impossible) return 'Its mortality is impossible.'
  if (result.parameterCount === undefined) return 'Its parameters were not counted. Fit it again.'
  return undefined
}

export function aicStandings(runs: FitRun[]): AicStanding[] {
  const entries = runs.map((run) => ({
    id: run.id,
    fault: ownFault(run),
    aic: 2 * ((run.result.parameterCount ?? 0) - run.result.logLik),
    isStateSpace: isStateSpace(run),
    requirements: requirementsOf(run),
  }))
  const sound = entries.filter(({ fault }) => fault === undefined)
  const groups = [...Map.groupBy(sound, ({ requirements }) => JSON.stringify(requirements)).values()].filter(
    ({ length }) => length > 1,
  )

  return entries.map((entry): AicStanding => {
    const group = groups.findIndex((members) => members.includes(entry))
    if (group >= 0) {
      const least = Math.min(...groups[group].map(({ aic }) => aic))
      return { aic: entry.aic, deltaAic: entry.aic - least, group: group + 1, reason: null }
    }
    const differences = (other: typeof entry): string[] =>
      entry.requirements.flatMap(({ words, key }, k) => {
        const theirs = other.requirements[k].key
        return key === theirs || key === 'null' || theirs === 'null' ? [] : words
      })
    const others = sound.filter((other) => other !== entry)
    const alone =
      others.length > 0
        ? `It is the only sound ${entry.isStateSpace ? 'state-space' : 'cohort'} fit, and the two models’ likelihoods are of different data.`
        : 'There is no other sound fit to rank it against.'
    const nearest = others
      .filter((other) => other.isStateSpace === entry.isStateSpace)
      .sort((a, b) => differences(a).length - differences(b).length)
      .at(0)
    const reason =
      entry.fault ??
      (nearest ? `It differs from run ${nearest.id} in ${listed(differences(nearest))}.` : alone)
    return { aic: null, deltaAic: null, group: null, reason }
  })
}
