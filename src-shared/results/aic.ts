/** AIC, for the fits between which it means something. */
import { listed } from '../numbers'
import { valueFor } from '../settings/options'
import type { FitRun } from '../runs/fit/schema'

/** Fits with one `group` can be ranked, and `deltaAic` is from the best of them. */
export type AicStanding =
  | { aic: number; deltaAic: number; group: number; reason: null }
  | { aic: null; deltaAic: null; group: null; reason: string }

/** What REML integrates out. */
function fixedEffects({ result: { model, catchability, warnings }, data }: FitRun): unknown[] {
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

/** What two fits must share, each with its name. Null is for a fit that it does not concern. */
const REQUIREMENTS: [words: string, of: (run: FitRun) => unknown][] = [
  [
    'its survey indices',
    ({ result }) => result.fitted.map(({ year, age, observed }) => `${year} ${age} ${observed}`).sort(),
  ],
  [
    'its catches',
    ({ data: { stock } }) => [
      stock.plusGroup,
      stock.catch.cells
        .flatMap(({ year, age, value }) => ((value ?? 0) > 0 ? `${year} ${age} ${value}` : []))
        .sort(),
    ],
  ],
  ['its anchor', ({ result }) => result.model.anchor],
  ['its likelihood (ML or REML)', ({ result }) => result.model.likelihood],
  [
    'the fixed effects (q, β and M) that REML integrates out',
    (run) => (run.result.model.likelihood === 'reml' ? fixedEffects(run) : null),
  ],
]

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
    keys: REQUIREMENTS.map(([, of]) => JSON.stringify(of(run))),
  }))
  const sound = entries.filter(({ fault }) => fault === undefined)
  const groups = [...Map.groupBy(sound, ({ keys }) => keys.join()).values()].filter(
    ({ length }) => length > 1,
  )

  return entries.map((entry): AicStanding => {
    const group = groups.findIndex((members) => members.includes(entry))
    if (group >= 0) {
      const least = Math.min(...groups[group].map(({ aic }) => aic))
      return { aic: entry.aic, deltaAic: entry.aic - least, group: group + 1, reason: null }
    }
    const differences = (other: typeof entry): string[] =>
      REQUIREMENTS.filter(
        (_, k) => entry.keys[k] !== other.keys[k] && ![entry, other].some(({ keys }) => keys[k] === 'null'),
      ).map(([words]) => words)
    const nearest = sound
      .filter((other) => other !== entry)
      .sort((a, b) => differences(a).length - differences(b).length)
      .at(0)
    const reason =
      entry.fault ??
      (nearest
        ? `It differs from run ${nearest.id} in ${listed(differences(nearest))}.`
        : 'There is no other sound fit to rank it against.')
    return { aic: null, deltaAic: null, group: null, reason }
  })
}
