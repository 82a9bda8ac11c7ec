/**
 * Fitting shrinks and correlates residuals, so no textbook test applies to them. Each pattern is judged against
 * the same pattern in refits of data simulated from the fit.
 */
import type { CohortChecks, Finding, QuantileCheck, ResidualCheck } from '@shared/results/checks'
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
import { CAUTION_RATE } from './chance'
import { finding, highest, type CheckContext } from './context'
import type { Observation, Residuals } from '../../models/model'

const MIN_REFITS = 50
const MAX_QUANTILES = 300

export interface Test<Input> {
  statistic: (input: Input) => number
  /** The reading, if the real data show more of it than nearly every simulated data set. */
  fault: (input: Input) => string
}

/** The tests share one chance of a false caution. */
export function judge<Input>(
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
  const level = CAUTION_RATE / Object.keys(tests).length
  const pValues: Record<string, number> = {}
  const faults = Object.entries(tests).flatMap(([name, { statistic, fault }]) => {
    const observed = statistic(real)
    const asLarge = simulated.filter((one) => statistic(one) >= observed).length
    pValues[name] = (1 + asLarge) / (1 + simulated.length)
    return asLarge === 0 || pValues[name] <= level ? [fault(real)] : []
  })
  return { ...(faults.length > 0 ? finding('caution', ...faults) : finding('pass', clean)), pValues }
}

/** What the families word differently. */
interface Words {
  noun: 'survey' | 'fleet'
  unit: string
  expectedSpread: string
  nameOf: (survey: string) => string
  /** Within its survey and year. It ends in a space, or is empty. */
  placeOf: (observation: Observation) => string
  drift: (survey: string) => string
  steadyYears: string
  evenSpread: string
  /** Sentences that follow a fault. */
  hints: { years: string | false; ages: string | false; spread: string }
}

interface Subject {
  observations: Observation[]
  surveys: string[]
  hasAges: (survey: number) => boolean
  real: Residuals
  simulated: Residuals[]
  words: Words
}

function checkQuantiles({ observations, surveys, words, ...residuals }: Subject): QuantileCheck {
  const real = residuals.real.plain
  const simulated = residuals.simulated.map(({ plain }) => plain)
  const largest = (): string => {
    const o = highest(range(real.length), (one) => Math.abs(real[one]))
    const { survey, year } = observations[o]
    return `The largest, ${fixed(real[o], 1)} ${words.unit}, is ${words.placeOf(observations[o])}in ${words.nameOf(surveys[survey])} in ${year}.`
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

export type ResidualChecks = Pick<
  CohortChecks,
  'quantiles' | `residualsBy${'Year' | 'Age' | 'Cohort' | 'Survey'}`
>

export function judgeResiduals(subject: Subject): ResidualChecks {
  const { observations, surveys, hasAges, real, words } = subject
  const { noun, unit, expectedSpread, hints } = words
  const hint = (sentence: string | false): string => (sentence ? ` ${sentence}` : '')
  const by = (
    keyOf: (index: Observation) => number,
    tests: Record<string, Test<Moments[]>>,
    clean: string,
    { kind = 'plain', isCounted }: { kind?: keyof Residuals; isCounted?: (survey: number) => boolean } = {},
  ): ResidualCheck => {
    const groups = groupIndices(observations, keyOf).filter(({ survey }) => isCounted?.(survey) ?? true)
    const [own, ...simulated] = [real, ...subject.simulated].map((one) => momentsOf(groups, one[kind]))
    return {
      ...judge(tests, own, simulated, clean),
      groups: own.map(({ survey, key, members, mean, meanSquare }) => ({
        survey: surveys[survey],
        key,
        count: members.length,
        mean,
        rootMeanSquare: Math.sqrt(meanSquare),
      })),
    }
  }
  const named = ({ survey }: Moments): string => words.nameOf(surveys[survey])
  const worstOffset = (groups: Moments[], what: string): string => {
    const worst = highest(groups, offsetOf)
    return `most of all ${what}${worst.key} in ${named(worst)} (mean ${fixed(worst.mean, 1)} ${unit})`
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
          return `Residuals run high or low for years on end, most clearly in ${named(worst[0])} (correlation ${fixed(persistence(worst), 2)} between years): ${words.drift(surveys[worst[0].survey])}.`
        },
      },
      offsets: {
        statistic: offsets,
        fault: (groups) => `Whole years read high or low, ${worstOffset(groups, '')}.${hint(hints.years)}`,
      },
    },
    words.steadyYears,
    { kind: 'withYearEffects' },
  )
  const anyHasAges = surveys.some((_, survey) => hasAges(survey))
  const residualsByAge = anyHasAges
    ? by(
        ({ age }) => age,
        {
          offsets: {
            statistic: offsets,
            fault: (groups) =>
              `Some ages read high or low, ${worstOffset(groups, 'age ')}.${hint(hints.ages)}`,
          },
          unevenness: {
            statistic: unevenness,
            fault: (groups) => {
              const worst = highest(groups, (group) => (group.meanSquare > 1 ? unevennessOf(group) : 0))
              return `Some ages are noisier than others, most of all age ${worst.key} in ${named(worst)} (${fixed(Math.sqrt(worst.meanSquare), 1)} times ${expectedSpread}).`
            },
          },
        },
        'No age stands out in level or in spread.',
        { isCounted: hasAges },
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
          `The ${noun}s disagree on the strength of some cohorts, ${worstOffset(groups, 'cohort ')}.`,
      },
    },
    `The ${noun}s agree on the strength of each cohort.`,
    // Data that have no ages at all are labelled by cohort.
    { isCounted: (survey) => !anyHasAges || hasAges(survey) },
  )
  // A σ of its own always matches a survey's residuals as a whole, so each half of it is judged.
  const middleYears = surveys.map((_, survey) => {
    const own = observations.filter((one) => one.survey === survey)
    return own.at(own.length >> 1)?.year ?? 0
  })
  const residualsBySurvey = by(
    ({ survey, year }) => Number(year >= middleYears[survey]),
    {
      unevenness: {
        statistic: unevenness,
        fault: (groups) => {
          const worst = highest(groups, unevennessOf)
          return `The residuals of ${named(worst)} ${worst.key === 0 ? 'before' : 'from'} ${middleYears[worst.survey]} are ${fixed(Math.sqrt(worst.meanSquare), 2)} times ${expectedSpread}. ${hints.spread}`
        },
      },
    },
    words.evenSpread,
  )
  const alone =
    surveys.length === 1 && finding('skipped', 'There is one survey, and no other to compare it with.')
  return {
    residualsByYear,
    residualsByAge,
    residualsByCohort: { ...residualsByCohort, ...alone },
    residualsBySurvey,
    quantiles: checkQuantiles(subject),
  }
}

export function checkResiduals(
  { model, likelihood, best }: CheckContext,
  refits: SimulatedRefit[],
): ResidualChecks {
  const { yearEffects, sigma } = model.settings
  return judgeResiduals({
    observations: model.observations(),
    surveys: model.surveys,
    hasAges: () => model.hasAges,
    real: likelihood.residualsAt(best.values),
    simulated: refits.map(({ residuals }) => residuals),
    words: {
      noun: 'survey',
      unit: 'σ',
      expectedSpread: 'its σ',
      nameOf: (survey) => `"${survey}"`,
      placeOf: ({ cohort }) => `cohort ${cohort} `,
      drift: () => 'catchability may have drifted',
      steadyYears: 'No survey drifts, or jumps between years by more than the model allows.',
      evenSpread: "Each survey's residuals have the spread that its σ implies, early and late.",
      hints: {
        years: !yearEffects && 'Fit survey year effects.',
        ages: 'Give each age its own q.',
        spread: sigma === 'common' ? 'Give each survey its own σ.' : 'Its precision may have changed.',
      },
    },
  })
}
