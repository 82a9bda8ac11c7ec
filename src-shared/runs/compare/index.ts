/** Any runs side by side. */
import { aicStandings } from '../../results/aic'
import { isStateSpace, type FitRun } from '../fit/schema'
import { runTraits, type Run } from '..'
import { verdictOf, type Verdict } from '../../results/verdict'
import { aicTable, estimatesTable, intervalsTable, overlays, parametersTable } from './fits'
import { otherSections } from './others'
import { nameRuns } from './overlay'
import { stockNodes } from './stock'
import { warningCallouts } from '../fit/view/answer'
import { describeTau, fault, hasNoDeviations } from '../fit/view/verdict'
import { warningsOn } from '../fit/view/warnings'
import { paragraph, section, withCaveat } from '../../views/nodes'
import { capitalised, fixed, listed } from '../../numbers'
import { differenceNodes, sharedFacts } from '../../views/traits'
import type { Callout, Section, View } from '../../views/tree'

/** More values of τ than this are left to the table. */
const MAX_NAMED = 3

/** Runs whose verdicts read the same are named together. */
function findingsInWords(runs: FitRun[]): string {
  const plain = runs.filter((run) => verdictOf(run).finding === 'not-tested' && hasNoDeviations(run.result))
  const sentence = (finding: Verdict['finding'], say: (runs: string) => string): string[] => {
    const these = runs.filter((run) => verdictOf(run).finding === finding && !plain.includes(run))
    if (these.length === 0) return []
    const tauOf = (run: FitRun): string => describeTau(verdictOf(run)) ?? ''
    const groups = [...Map.groupBy(these, tauOf)].map(
      ([tau, same]) => `${nameRuns(same)}${tau && ` (${tau})`}`,
    )
    return [say(groups.length > MAX_NAMED ? nameRuns(these) : listed(groups))]
  }
  const provisional = runs.filter((run) => verdictOf(run).provisional)
  return [
    ...sentence(
      'varies',
      (named) => `Natural mortality ${runs.some(isStateSpace) ? 'appears to vary' : 'varies'} in ${named}.`,
    ),
    ...sentence('not-detected', (named) => `No variation is detected in ${named}.`),
    ...sentence('void', (named) => `There is no finding in ${named}.`),
    ...sentence('not-tested', (named) => `τ is fixed in ${named}.`),
    ...(provisional.length > 0 ? [`That is provisional for ${nameRuns(provisional)}.`] : []),
    ...(plain.length > 0
      ? [`It is not tested in ${nameRuns(plain)}, where mortality has no yearly deviations.`]
      : []),
  ].join(' ')
}

function aicInWords(runs: FitRun[]): string {
  const ranked = aicStandings(runs).flatMap((one, run) =>
    one.group === null ? [] : { ...one, id: runs[run].id },
  )
  if (ranked.length === 0) return runs.length > 1 ? 'AIC cannot rank these fits.' : ''
  const verdicts = [...Map.groupBy(ranked, ({ group }) => group).values()].map((group) => {
    const [best, next] = group.toSorted((a, b) => a.aic - b.aic)
    const among = group.length < runs.length ? `Among ${nameRuns(group)}, ` : ''
    return next.deltaAic < 2
      ? `${among}AIC cannot tell run ${best.id} from run ${next.id}.`
      : `${among}AIC prefers run ${best.id}, by ${fixed(next.deltaAic, 1)}.`
  })
  return verdicts.join(' ')
}

/** A warning that several runs share is given once. */
function warningsOf(runs: FitRun[]): Callout[] {
  const all = runs.flatMap(({ id, result }) => warningCallouts(result).map((callout) => ({ id, callout })))
  return [...Map.groupBy(all, ({ callout }) => callout.text).values()].map((same) => ({
    ...same[0].callout,
    title: [capitalised(nameRuns(same)), same[0].callout.title].filter(Boolean).join(': '),
  }))
}

function caveatOn(runs: FitRun[], table: string): string | undefined {
  const caveats = runs.flatMap(({ id, result }) => {
    const [reason, warnings] = [fault(result), warningsOn(result, table)]
    if (reason) return `Run ${id} ${reason}: do not rely on its numbers.`
    return warnings ? `Run ${id}: ${warnings}` : []
  })
  return caveats.join(' ') || undefined
}

function fitSections(runs: FitRun[]): Section[] {
  if (runs.length === 0) return []
  const traits = runTraits(runs)
  const warnings = warningsOf(runs)
  const marked = (one: Section): Section => withCaveat(one, (id) => caveatOn(runs, id))
  return [
    marked(
      section('answer', 'What changed?', [
        paragraph(`${findingsInWords(runs)} ${aicInWords(runs)}`.trim(), 'lead'),
        estimatesTable(runs),
        intervalsTable(runs),
      ]),
    ),
    section(
      'differences',
      'What differs',
      differenceNodes('differences', runs, traits, runs.some(isStateSpace)),
    ),
    marked(section('mortality', 'How much, and when', overlays(runs))),
    marked(section('population', 'Stock size and fishing', stockNodes(runs))),
    marked(section('aic', 'Which fits better?', runs.length > 1 ? [aicTable(runs)] : [])),
    marked(section('parameters', 'Parameters', [parametersTable(runs)])),
    section('warnings', 'Warnings', warnings),
    section('shared', runs.length > 1 ? 'What the fits share' : "The fit's data and settings", [
      sharedFacts(traits),
    ]),
  ]
}

/** Fits first, then the other kinds as they come. */
export function byKind(runs: Run[]): Run[][] {
  const fitsFirst = runs.toSorted((a, b) => Number(b.kind === 'fit') - Number(a.kind === 'fit'))
  return [...Map.groupBy(fitsFirst, ({ kind }) => kind).values()]
}

export function compareView(runs: Run[]): View {
  const fits = runs.filter((run) => run.kind === 'fit')
  const others = byKind(runs.filter(({ kind }) => kind !== 'fit'))
  const stocks = new Set(
    fits.map(({ data: { stock } }) => `${stock.name}${stock.simulated ? ' (simulated data)' : ''}`),
  )
  return {
    title: `Comparison of ${nameRuns(runs)}`,
    subtitle: [...stocks].join(' · '),
    sections: [...fitSections(fits), ...others.flatMap(otherSections)].filter(
      ({ children }) => children.length > 0,
    ),
  }
}
