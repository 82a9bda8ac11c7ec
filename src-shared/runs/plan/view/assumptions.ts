/** What a plan takes for granted. */
import type { FutureFacts, Plan } from '../schema'
import { FUTURE_F_MEMORY, type PlanDesign } from '../../../settings/plan'
import { paragraph } from '../../../views/nodes'
import { percent, span } from '../../../numbers'
import { correctedTau, describeSourceTau, isKnown, showTau } from '../../fit/view/as-source'
import { overHorizon } from './levers'
import type { Facts, Table, ViewNode } from '../../../views/tree'

export const DESIGN_LABELS = {
  years: 'Years',
  ages: 'Ages',
  cohorts: 'Cohorts',
  surveys: 'Surveys',
  sigma: 'Survey noise (σ)',
  omega: 'Survey year effects (ω)',
  M: 'Mean natural mortality (M)',
  F: 'Fishing mortality (F)',
  available: 'Share of indices available',
} as const
export type DesignKey = keyof typeof DESIGN_LABELS

const DETECTION = {
  label: 'Detection',
  value: 'The calibrated test of a fit rejects τ = 0 at the 5% level. The model is taken to be true.',
}

const ASSUMPTIONS = ['The past', 'The stock', 'Fishing', 'Surveys', 'An added survey', 'A lower CV'] as const
type Assumptions = Record<(typeof ASSUMPTIONS)[number], string>

const AT_RECENT_MEANS = 'stay at their means of the same years.'

const refitted = ({ fittedAt }: FutureFacts): string =>
  `with its parameters refitted at τ = ${showTau(fittedAt, 'corrected')}, corrected for bias`

function whichGoOn({ surveys }: FutureFacts, how: string): string {
  const names = (continuing: boolean): string =>
    surveys
      .filter(({ continues }) => continues === continuing)
      .map(({ name }) => `“${name}”`)
      .join(', ')
  return `Those active in the last five years go on, ${how}: ${names(true)}.${names(false) && ` Ended: ${names(false)}.`}`
}

function ofCohortFit(future: FutureFacts, over: string): Assumptions {
  const { lastYear, recruitments, copied } = future
  const recruits =
    recruitments > 0
      ? `with recruits resampled from its ${recruitments} fitted recruitments`
      : 'with no recruits'
  return {
    'The past': `The fit’s catches, survivors and gaps are kept, ${refitted(future)}. Mortality and survey errors are drawn afresh for all years.`,
    'The stock': `It goes on from its survivors after ${lastYear}, ${recruits}.`,
    Fishing: `F is its mean of the last five years, times a lognormal error of SD 0.25. Known mortality and any covariates ${AT_RECENT_MEANS}`,
    Surveys: whichGoOn(future, 'with their ages and rate of gaps'),
    'An added survey': `A copy of “${copied}”${over}, with its own errors and its own q to estimate.`,
    'A lower CV': `σ and ω are both cut${over} only. Each survey keeps its q; its new σ and ω are estimated apart from the old.`,
  }
}

function ofStateSpaceFit(future: FutureFacts, over: string): Assumptions {
  const { lastYear, recruitments, copied } = future
  return {
    'The past': `The fit’s F, recruits, first year and gaps are kept, ${refitted(future)}. Mortality, survival, any drift, and the errors of catches and surveys are drawn afresh for all years.`,
    'The stock': `It goes on after ${lastYear}, with recruits resampled from its ${recruitments} fitted recruitments, whatever its SSB.`,
    Fishing: `Log F takes steps resampled from its own, and each year moves ${percent(1 - FUTURE_F_MEMORY)} of the way back to its mean of the last five years. Known mortality, weights, maturity and any covariates ${AT_RECENT_MEANS} The catch is sampled as well as now, and keeps any scale that it had last. No new break in its reporting occurs, or is looked for.`,
    Surveys: whichGoOn(future, 'with any drift, and repeat the ages and gaps of those years'),
    'An added survey': `A copy of “${copied}”${over}, with its own errors. It shares that survey’s σ; its q, and any ω and drift, are estimated apart.`,
    'A lower CV': `The surveys’ σ and ω are both cut${over} only, by a share that the fit is told. Their q and drift, and the errors of the catch, stay as they are.`,
  }
}

function futureAssumptions(plan: Plan, future: FutureFacts): Facts['items'] {
  const describe = plan.result.model.family === 'state-space' ? ofStateSpaceFit : ofCohortFit
  const texts = describe(future, overHorizon(plan))
  return ASSUMPTIONS.map((label) => ({ label, value: texts[label] }))
}

function designAssumptions({ generator: { kind, ...values } }: PlanDesign): Facts['items'] {
  const stock =
    kind === 'paper'
      ? 'The paper’s design: cohorts that live side by side, with no catch and no recruits.'
      : 'A fished stock with lognormal recruits, a varying F, and a natural mortality that the fit knows.'
  const listed = Object.entries(values).map(([key, value]) => `${DESIGN_LABELS[key as DesignKey]}: ${value}`)
  return [
    { label: 'The stock', value: stock },
    { label: 'The design', value: listed.join(' · ') },
    {
      label: 'More effort',
      value:
        'Nothing has been observed yet, so added surveys and a lower CV (σ and ω alike) hold in every year.',
    },
  ]
}

/** The τ at which a fit's other parameters are taken, beside what the fit itself showed. */
export function sourceTauNotes({ source, result: { future } }: Plan): ViewNode[] {
  if (!future || !('fit' in source) || !isKnown(source.fit)) return []
  const own = showTau(future.fittedAt, 'corrected')
  const corrected = correctedTau(source.fit)
  const differs = corrected !== null && showTau(corrected, 'corrected') !== own
  const text = `${describeSourceTau(source.fit)} The plan takes the other parameters at τ = ${own}, corrected for bias by a calibration of its own${differs ? ', which differs by Monte Carlo error' : ''}.`
  return [paragraph(text, 'aside')]
}

/** The gist, to stand beside the answer. */
export function mainAssumptions({ result: { future } }: Plan): ViewNode {
  const gist = future
    ? `the fitted model is true, fishing and surveys go on as in the five years to ${future.lastYear}, and an added survey is like “${future.copied}”`
    : 'the stock and surveys behave as designed'
  return paragraph(`This assumes that ${gist}. Detection is a calibrated p-value of 0.05 or less.`, 'aside')
}

export function planAssumptions(plan: Plan): Facts {
  const { source, result } = plan
  const own = 'design' in source ? designAssumptions(source.design) : []
  const items = [DETECTION, ...own, ...(result.future ? futureAssumptions(plan, result.future) : [])]
  return { kind: 'facts', style: 'list', items }
}

export function futureTables({ surveys, rates, recruitments }: FutureFacts, isStateSpace: boolean): Table[] {
  const [one, many] = recruitments > 0 ? ['Age', 'Ages'] : ['Cohort', 'Cohorts']
  return [
    {
      kind: 'table',
      id: 'future-surveys',
      title: 'Surveys',
      caption: `From each survey’s last five years.${isStateSpace ? ' σ is the mean over its ages.' : ''}`,
      columns: [
        ...['Survey', 'Goes on', many, 'Years run', 'Indices given'].map((title) => ({ title })),
        { title: 'σ', decimals: 3 },
        { title: 'ω', decimals: 3 },
      ],
      rows: surveys.map(({ name, continues, classes, yearShare, indexShare, sigma, omega }) => [
        name,
        continues ? 'Yes' : 'No',
        classes.length > 0 ? span(classes) : null,
        percent(yearShare),
        percent(indexShare),
        sigma,
        omega === 0 ? null : omega,
      ]),
    },
    {
      kind: 'table',
      id: 'future-rates',
      title: 'Mortality in the future',
      caption: `Means of the last five years. ${isStateSpace ? 'That of F is geometric, and any estimated level multiplies the known mortality.' : 'An F above 3 counts as 3.'}`,
      detail: true,
      columns: [
        { title: one },
        { title: 'Fishing (F)', decimals: 3 },
        { title: 'Known natural', decimals: 3 },
      ],
      rows: rates.map((rate) => [rate.class, rate.fishing, rate.natural]),
    },
  ]
}
