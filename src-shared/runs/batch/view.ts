/** Many fits in one table and one plot, a row for each. */
import { counted, listedBriefly } from '../../numbers'
import { leadingRival } from '../../results/rivals'
import type { Verdict } from '../../results/verdict'
import { isTauAtBound } from '../../settings/model'
import { paragraph, section, withoutBlankColumns } from '../../views/nodes'
import type { Callout, Table, View, ViewNode } from '../../views/tree'
import { isStateSpace } from '../fit/schema'
import { structureOrigin } from '../fit/structure-origin'
import { cautionsOf } from '../fit/view/checks/readings'
import { describeVerdict, FAMILY_LABELS, formatInterval } from '../fit/view/verdict'
import { displayOf, warningsOn } from '../fit/view/warnings'
import { forestPlots } from './forest'
import { describeLevel, describeSource, rowOf, valuesOf, type Row } from './rows'
import type { Batch, BatchFailure } from './schema'

function lead(rows: Row[], unfitted: string[]): string {
  const having = (finding: Verdict['finding']): string[] =>
    rows.filter(({ verdict }) => verdict.finding === finding).map(({ stock }) => stock)
  const [varying, steady, voided, untested] = (['varies', 'not-detected', 'void', 'not-tested'] as const).map(
    having,
  )
  const isSettled = rows.every(({ verdict }) => verdict.finding !== 'varies' || !verdict.provisional)
  const tested = `the ${counted(varying.length + steady.length, 'stock')} with a finding`
  const finding =
    varying.length > 0
      ? `Natural mortality ${isSettled ? 'varies' : 'seems to vary'} in ${varying.length} of ${tested}: ${listedBriefly(varying)}.`
      : steady.length > 0
        ? `No variation in natural mortality is detected in ${tested}.`
        : 'No stock has a finding.'
  return [
    finding,
    voided.length > 0 && `${counted(voided.length, 'fit is', 'fits are')} void.`,
    untested.length > 0 && `${counted(untested.length, 'fit does', 'fits do')} not test τ.`,
    unfitted.length > 0 && `${counted(unfitted.length, 'stock is', 'stocks are')} not fitted.`,
  ]
    .filter(Boolean)
    .join(' ')
}

function provisionalCallouts(rows: Row[]): Callout[] {
  const { length } = rows.filter(({ verdict }) => verdict.provisional)
  if (length === 0) return []
  return [
    {
      kind: 'callout',
      tone: 'info',
      title: `${counted(length, 'finding is', 'findings are')} provisional`,
      text: 'The fitted τ is biased low, and calibration can overturn a finding. Calibrate those runs, and this summary will give their final verdicts.',
    },
  ]
}

const hasBothFamilies = (rows: Row[]): boolean => new Set(rows.map(({ run }) => isStateSpace(run))).size > 1
const familyOf = ({ run }: Row): string => FAMILY_LABELS[run.result.model.family ?? 'cohort']

/** The warnings that bear on τ go wherever it goes. */
function caveatOn(rows: Row[]): string | undefined {
  const warned = Map.groupBy(
    rows.filter(({ verdict }) => verdict.tau !== null),
    ({ run }) => warningsOn(run.result, 'intervals'),
  )
  const caveats = [...warned].flatMap(([words, same]) =>
    words === undefined ? [] : `${listedBriefly(same.map(({ stock }) => stock))}: ${words}`,
  )
  return caveats.join(' ') || undefined
}

const isBorderline = ({ verdict, interval }: Row): boolean =>
  verdict.finding === 'varies' && interval !== undefined && isTauAtBound(interval.limits[0])

function stocksTable(rows: Row[], unfitted: string[]): Table {
  const hasRivals = rows.some(({ run }) => run.rivals)
  const isMixed = hasBothFamilies(rows)
  const cells = (row: Row): Table['rows'][number] => {
    const { run, stock, verdict, interval, absence } = row
    const noInterval = absence === undefined ? 'No profile' : ''
    const noRival = isStateSpace(run) ? 'Not fitted' : 'Not in this model'
    return [
      stock,
      run.id,
      isMixed ? familyOf(row) : '',
      absence ?? describeVerdict(verdict, run.result),
      interval ? `${formatInterval(interval.limits)} (${describeSource(interval)})` : noInterval,
      verdict.finding === 'void' ? '' : describeLevel(run),
      hasRivals && verdict.finding !== 'void' ? (leadingRival(run) ?? noRival) : '',
    ]
  }
  const caption = [
    'τ and M are rates per year. The level of M is its mean over years and ages, without the yearly deviations.',
    rows.some(isBorderline) &&
      'The test is one-sided and the interval two-sided, so the interval of a stock that varies can reach the bound of τ.',
    hasRivals && 'The leading rival is what best accounts for the variation that the plain assessment shows.',
    !hasRivals &&
      rows.some(({ run }) => isStateSpace(run)) &&
      'Fit the rivals to see which of them leads in each stock.',
  ]
  return withoutBlankColumns({
    kind: 'table',
    id: 'stocks',
    title: 'The stocks',
    caption: caption.filter(Boolean).join(' '),
    columns: ['Stock', 'Run', 'Model', 'Verdict', 'Interval for τ', 'Level of M', 'Leading rival'].map(
      (title) => ({ title }),
    ),
    rows: [...rows.map(cells), ...unfitted.map((stock) => [stock, null, '', 'Not fitted', '', '', ''])],
  })
}

function numbersTable(rows: Row[]): Table {
  return {
    kind: 'table',
    id: 'stock-numbers',
    title: 'The same as numbers',
    caption: 'τ is corrected for bias where the interval is calibrated, and otherwise as fitted.',
    detail: true,
    columns: [
      { title: 'Stock' },
      { title: 'Run' },
      ...['τ', 'Lower limit', 'Upper limit'].map((title) => ({ title, decimals: 4 })),
      { title: 'Interval' },
      ...['Mean M', 'M / assumed'].map((title) => ({ title, decimals: 3 })),
    ],
    rows: rows.map((row) => {
      const { id, verdict, interval, meanMortality, mLevel } = valuesOf(row)
      const source = interval ? describeSource(interval) : (row.absence ?? 'No profile')
      return [
        row.stock,
        id,
        verdict.tau,
        ...(interval?.limits ?? [null, null]),
        source,
        meanMortality,
        mLevel,
      ]
    }),
  }
}

function failureNodes(failures: BatchFailure[]): ViewNode[] {
  return failures.map(({ stock, runId, reason }) => ({
    kind: 'callout',
    tone: 'warning',
    title: runId === undefined ? stock : `${stock}, run ${runId}`,
    text: reason.startsWith(`${stock}: `) ? reason.slice(stock.length + 2) : reason,
  }))
}

function cautionNodes(rows: Row[]): ViewNode[] {
  const cautions = rows.flatMap(({ run, stock }) => {
    const words = [
      ...(run.outdated ? ['The data have been edited since'] : []),
      ...(isStateSpace(run) && structureOrigin(run.result.model.structure, run.data.stock).kind === 'default'
        ? ['It has the default structure, which may not be the working group’s']
        : []),
      ...(run.calibration?.catchBreak
        ? [`The verdict allows for a change in the reporting of catch in ${run.calibration.catchBreak.year}`]
        : []),
      ...new Set(run.result.warnings.map(({ code }) => displayOf(code).title)),
      ...Object.keys(run.refusals ?? {}).map((name) => `The ${name} could not be made`),
      ...(run.checks ? cautionsOf(run.checks) : []).map(({ title }) => `A check calls for caution: ${title}`),
    ]
    return words.length > 0 ? [[stock, run.id, `${words.join('. ')}.`]] : []
  })
  if (cautions.length === 0) return []
  return [
    {
      kind: 'table',
      id: 'cautions',
      title: 'Warnings and cautions',
      caption: 'Open a run to read these in full, with what to do.',
      columns: ['Stock', 'Run', 'Caution'].map((title) => ({ title })),
      rows: cautions,
    },
  ]
}

function smallPrint(rows: Row[]): ViewNode[] {
  const tested = rows.filter(({ verdict }) => verdict.tau !== null)
  const sentences = [
    tested.length > 1 &&
      'Each stock is tested by itself at 5%, so about one in twenty with constant mortality will seem to vary.',
    tested.some(({ verdict }) => verdict.finding === 'not-detected') &&
      '“Not detected” does not mean constant: the interval says how much could be hidden.',
    tested.some(({ run }) => !isStateSpace(run)) &&
      'The cohort model takes the catch as exact, so misreported catch or a drift in catchability can pose as varying mortality.',
  ].filter(Boolean)
  return sentences.length > 0 ? [paragraph(sentences.join(' '), 'aside')] : []
}

export function batchView({ runs, failures }: Batch): View {
  const rows = runs.map(rowOf)
  const unfitted = failures.flatMap(({ stock, runId }) => (runId === undefined ? stock : []))
  const caveat = caveatOn(rows)
  const results =
    rows.length > 0 ? [...forestPlots(rows, unfitted), stocksTable(rows, unfitted), numbersTable(rows)] : []
  const families = [...new Set(rows.map(familyOf))]
  return {
    title: `Natural mortality in ${counted(rows.length + unfitted.length, 'stock')}`,
    subtitle: families.map((family) => `${family} model`).join(' · '),
    sections: [
      section('answer', 'Where does natural mortality vary?', [
        paragraph(lead(rows, unfitted), 'lead'),
        ...provisionalCallouts(rows),
        ...results.map((node) => ({ ...node, caveat })),
        ...smallPrint(rows),
      ]),
      section('left-out', 'What could not be done', failureNodes(failures)),
      section('cautions', 'Cautions', cautionNodes(rows)),
    ].filter(({ children }) => children.length > 0),
  }
}
