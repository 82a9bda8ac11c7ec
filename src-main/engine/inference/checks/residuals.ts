/**
 * Fitting shrinks and correlates residuals, so no textbook test applies to them. Each pattern is judged against
 * the same pattern in refits of data simulated from the fit.
 */
import type { Checks, Finding, QuantileCheck, ResidualCheck } from '@shared/results/checks'
import { fixed, range } from '@shared/numbers'
import { ascending, normalQuantile, quantile } from '@shared/statistics'
import {
  groupIndices,
  momentsOf,
  offsetOf,
  offsets,
  persistence,
  shape,
  unevenness,
  unevennessOf,
  type Moments,
} from './residual-statistics'
import type { SimulatedRefit } from './self-test'
import { finding, highest, type CheckContext } from './context'
import type { Observation, Residuals } from '../../models/model'

const MIN_REFITS = 50
const MAX_QUANTILES = 300

interface Test<Input> {
  statistic: (input: Input) => number
  /** The reading, if the real data show more of it than every simulated data set. */
  fault: (input: Input) => string
}

function judge<Input>(
  tests: Record<string, Test<Input>>,
  real: Input,
  simulated: Input[],
  clean: string,
): Finding & Pick<ResidualCheck, 'pValues'> {
  if (simulated.length < MIN_REFITS) {
    return {
      ...finding('skipped', 'Too few simulated data sets could be refitted to judge the residuals by.'),
      pValues: {},
    }
  }
  const pValues: Record<string, number> = {}
  const faults = Object.entries(tests).flatMap(([name, { statistic, fault }]) => {
    const observed = statistic(real)
    const asLarge = simulated.filter((one) => statistic(one) >= observed).length
    pValues[name] = (1 + asLarge) / (1 + simulated.length)
    return asLarge === 0 ? [fault(real)] : []
  })
  return { ...(faults.length > 0 ? finding('caution', ...faults) : finding('pass', clean)), pValues }
}

function checkQuantiles({ model }: CheckContext, real: number[], simulated: number[][]): QuantileCheck {
  const largest = (): string => {
    const o = highest(range(real.length), (one) => Math.abs(real[one]))
    const { survey, year, cohort } = model.observations()[o]
    return `The largest, ${fixed(real[o], 1)} σ, is cohort ${cohort} in "${model.surveys[survey]}" in ${year}.`
  }
  const tests: Record<string, Test<number[]>> = {
    tails: {
      statistic: (values) => shape(values, 4),
      fault: () => 'There are more outliers than normal errors would give.',
    },
    skew: { statistic: (values) => shape(values, 3), fault: () => 'The residuals are skewed.' },
  }
  const { status, reading, pValues } = judge(
    tests,
    real,
    simulated,
    'The residuals are as near normal as those of simulated data.',
  )
  const [own, ...others] = [real, ...simulated].map(ascending)
  // Every point of the tails is kept, and an even sample of the crowded middle.
  const stride = Math.ceil(own.length / MAX_QUANTILES)
  const ranks = range(own.length).filter(
    (rank) => rank % stride === 0 || Math.min(rank, own.length - 1 - rank) < 40,
  )
  const points = ranks.map((rank) => {
    const band = ascending(others.length > 0 ? others.map((one) => one[rank]) : [own[rank]])
    const normal = normalQuantile((rank + 0.5) / own.length)
    return { normal, residual: own[rank], low: quantile(band, 0.025), high: quantile(band, 0.975) }
  })
  return { ...finding(status, reading, largest()), pValues, points }
}

type ResidualChecks = Pick<Checks, 'quantiles' | `residualsBy${'Year' | 'Age' | 'Cohort' | 'Survey'}`>

export function checkResiduals(context: CheckContext, refits: SimulatedRefit[]): ResidualChecks {
  const { model, likelihood, best } = context
  const observations = model.observations()
  const real = likelihood.residualsAt(best.values)
  const by = (
    keyOf: (index: Observation) => number,
    tests: Record<string, Test<Moments[]>>,
    clean: string,
    kind: keyof Residuals = 'plain',
  ): ResidualCheck => {
    const groups = groupIndices(observations, keyOf)
    const [own, ...simulated] = [real, ...refits.map((one) => one.residuals)].map((one) =>
      momentsOf(groups, one[kind]),
    )
    return {
      ...judge(tests, own, simulated, clean),
      groups: own.map(({ survey, key, members, mean, meanSquare }) => ({
        survey: model.surveys[survey],
        key,
        count: members.length,
        mean,
        rootMeanSquare: Math.sqrt(meanSquare),
      })),
    }
  }
  const named = ({ survey }: Moments): string => `"${model.surveys[survey]}"`
  const worstOffset = (groups: Moments[], what: string): string => {
    const worst = highest(groups, offsetOf)
    return `most of all ${what}${worst.key} in ${named(worst)} (mean ${fixed(worst.mean, 1)} σ)`
  }

  const residualsByYear = by(
    ({ year }) => year,
    {
      persistence: {
        statistic: persistence,
        fault: (groups) => {
          const worst = highest(
            [...Map.groupBy(groups, ({ survey }) => survey).values()],
            (one) => persistence(one) * Math.sqrt(one.length),
          )
          return `Residuals run high or low for years on end, most clearly in ${named(worst[0])} (correlation ${fixed(persistence(worst), 2)} between years): catchability may have drifted.`
        },
      },
      offsets: {
        statistic: offsets,
        fault: (groups) =>
          `Whole years read high or low, ${worstOffset(groups, '')}.${model.settings.yearEffects ? '' : ' Fit survey year effects.'}`,
      },
    },
    'No survey drifts, or jumps between years by more than the model allows.',
    'withYearEffects',
  )
  const residualsByAge = model.hasAges
    ? by(
        ({ age }) => age,
        {
          offsets: {
            statistic: offsets,
            fault: (groups) =>
              `Some ages read high or low, ${worstOffset(groups, 'age ')}. Give each age its own q.`,
          },
          unevenness: {
            statistic: unevenness,
            fault: (groups) => {
              const worst = highest(groups, (group) => (group.meanSquare > 1 ? unevennessOf(group) : 0))
              return `Some ages are noisier than others, most of all age ${worst.key} in ${named(worst)} (${fixed(Math.sqrt(worst.meanSquare), 1)} times σ).`
            },
          },
        },
        'No age stands out in level or in spread.',
      )
    : {
        ...finding('skipped', 'These data are labelled by cohort, and have no ages.'),
        groups: [],
        pValues: {},
      }
  const residualsByCohort = by(
    ({ cohort }) => cohort,
    {
      offsets: {
        statistic: offsets,
        fault: (groups) =>
          `The surveys disagree on the strength of some cohorts, ${worstOffset(groups, 'cohort ')}.`,
      },
    },
    'The surveys agree on the strength of each cohort.',
  )
  // A σ of its own always matches a survey's residuals as a whole, so each half of it is judged.
  const middleYears = model.surveys.map((_, survey) => {
    const own = observations.filter((one) => one.survey === survey)
    return own[own.length >> 1].year
  })
  const residualsBySurvey = by(
    ({ survey, year }) => Number(year >= middleYears[survey]),
    {
      unevenness: {
        statistic: unevenness,
        fault: (groups) => {
          const worst = highest(groups, unevennessOf)
          const advice =
            model.settings.sigma === 'common'
              ? 'Give each survey its own σ.'
              : 'Its precision may have changed.'
          return `The residuals of ${named(worst)} ${worst.key === 0 ? 'before' : 'from'} ${middleYears[worst.survey]} are ${fixed(Math.sqrt(worst.meanSquare), 2)} times its σ. ${advice}`
        },
      },
    },
    "Each survey's residuals have the spread that its σ implies, early and late.",
  )
  const alone =
    model.surveys.length === 1 && finding('skipped', 'There is one survey, and no other to compare it with.')
  return {
    residualsByYear,
    residualsByAge,
    residualsByCohort: { ...residualsByCohort, ...alone },
    residualsBySurvey,
    quantiles: checkQuantiles(
      context,
      real.plain,
      refits.map((one) => one.residuals.plain),
    ),
  }
}
