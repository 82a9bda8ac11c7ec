/** A study beside the paper's Table 1. */
import type { StudyRun, ScenarioSummary } from '../schema'
import { estimatorNames } from '../../../settings/study-work'
import { paragraph, section } from '../../../views/nodes'
import { counted, extent, fixed, grouped } from '../../../numbers'
import { EXACT_REPLICATES, paperRow, type PaperRow } from './paper-table'
import { successes, truthValue, type GridPoint } from './scenarios'
import type { Column, Section, Table } from '../../../views/tree'

type Match = PaperRow & { scenario: ScenarioSummary }

/** Chance all but never puts one of a table's 18 figures this many standard errors out. */
const AGREEMENT = 4
/** With fewer fits than this, the normal approximation behind the comparison is too rough. */
const MIN_FITS = 100

/** The larger gap from the exact values, of the mean and the share at the bound, in standard errors. */
function gap({ scenario, exact }: Match): number {
  const fits = successes(scenario)
  const spread = Math.sqrt(1 / fits + 1 / EXACT_REPLICATES)
  const expected = exact.atBoundPer1000 / 1000
  // The arcsine root gives a share the same variance everywhere, even next to zero.
  const angle = (share: number): number => 2 * Math.asin(Math.sqrt(share))
  const gapOfMean = ((scenario.mean ?? NaN) - exact.mean) / (exact.sd * spread)
  const gapOfShare = (angle(scenario.atBound / fits) - angle(expected)) / spread
  return Math.max(Math.abs(gapOfMean), Math.abs(gapOfShare))
}

function verdict(matches: Match[]): string {
  if (matches.some(({ scenario }) => successes(scenario) < MIN_FITS)) {
    return `Judging the agreement takes at least ${MIN_FITS} fits in each scenario.`
  }
  const gaps = matches.map(gap)
  const apart = gaps.filter((value) => !(value <= AGREEMENT)).length
  const largest = `the largest gap in a mean or a share at the bound is ${fixed(extent(gaps)[1], 1)} standard errors`
  return apart === 0
    ? `This study agrees with the exact values within Monte Carlo error: ${largest}.`
    : `This study differs from the exact values by more than Monte Carlo error in ${counted(apart, 'scenario')}: ${largest}.`
}

function comparison(group: string, decimals: number, withError = false): Column[] {
  const titles = ['This study', ...(withError ? ['± MC'] : []), 'Exact', 'Printed']
  return titles.map((title) => ({ title, group, decimals }))
}

function tables(matches: Match[]): Table[] {
  const keys: Column[] = [{ title: 'True τ' }, { title: 'Data' }]
  const name = ({ truth }: { truth: GridPoint }): (string | number)[] => [
    truth.tau ?? 0,
    truthValue('available', truth.available),
  ]
  const beside = (match: Match, key: 'sd' | 'meanInterior' | 'sdInterior'): (number | null)[] => [
    match.scenario[key],
    match.exact[key],
    match.printed[key],
  ]
  return [
    {
      kind: 'table',
      id: 'paper-table',
      title: 'All estimates of τ',
      caption: '± MC is the Monte Carlo standard error of the mean.',
      columns: [
        ...keys,
        ...comparison('Mean', 4, true),
        ...comparison('Standard deviation', 4),
        ...comparison('At the bound, per 1,000', 0),
      ],
      rows: matches.map((match) => {
        const { scenario, exact, printed } = match
        const share = scenario.shareAtBound
        return [
          ...name(scenario),
          ...[scenario.mean, scenario.errors.mean, exact.mean, printed.mean],
          ...beside(match, 'sd'),
          ...[share === null ? null : 1000 * share, exact.atBoundPer1000, printed.atBoundPer1000],
        ]
      }),
    },
    {
      kind: 'table',
      id: 'paper-table-interior',
      title: 'Estimates off the bound',
      caption: 'The paper prints these in parentheses.',
      columns: [...keys, ...comparison('Mean', 4), ...comparison('Standard deviation', 4)],
      rows: matches.map((match) => [
        ...name(match.scenario),
        ...beside(match, 'meanInterior'),
        ...beside(match, 'sdInterior'),
      ]),
    },
  ]
}

export function paperSections({ design, scenarios }: StudyRun): Section[] {
  const matches = scenarios.flatMap((scenario) => {
    const row = paperRow(design, scenario.truth)
    return row ? [{ ...row, scenario }] : []
  })
  // With several estimators, the study is about how they compare.
  if (matches.length === 0 || estimatorNames(design).length > 1) return []
  return [
    section('paper', "Beside the paper's Table 1", [
      paragraph(verdict(matches)),
      ...tables(matches),
      paragraph(
        `Printed: Table 1 of Paper III in Frimannslund's thesis (2006), from 1,000 replicates. Exact: ${grouped(EXACT_REPLICATES)} replicates of the same design with no catch, where the likelihood has a closed form. The two differ by more than Monte Carlo error; the paper does not state its catches, and this study takes none.`,
        'aside',
      ),
    ]),
  ]
}
