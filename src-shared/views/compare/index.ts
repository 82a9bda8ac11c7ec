/** Any runs side by side. */
import { aicStandings } from '../../results/aic'
import type { FitRun, Run } from '../../results/runs'
import { byKind, runTraits } from './differences'
import { aicTable, estimatesTable, intervalsTable, overlays, parametersTable } from './fits'
import { otherSections } from './others'
import { warningCallouts } from '../fit/answer'
import { fault, formatTau } from '../fit/verdict'
import { warningsOn } from '../fit/warnings'
import { paragraph, section, withCaveat } from '../nodes'
import { fixed, listed } from '../../numbers'
import { differenceNodes, sharedFacts } from '../traits'
import type { Callout, Section, View } from '../tree'

function nameRuns(runs: { id: number }[]): string {
  return `${runs.length > 1 ? 'runs' : 'run'} ${listed(runs.map(({ id }) => String(id)))}`
}

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

function rangeOfTau(runs: FitRun[]): string {
  const estimated = runs
    .filter(({ result }) => !fault(result) && !result.tauFixed)
    .sort((a, b) => a.result.tau - b.result.tau)
  if (estimated.length === 0) return 'None of these fits gives a sound estimate of τ.'
  const [low, high] = [estimated[0], estimated[estimated.length - 1]]
  const [from, to] = [low, high].map(
    ({ result }) => `${formatTau(result)}${result.tauAtBound ? ', its bound,' : ''}`,
  )
  return from === to
    ? `τ is ${from} in ${nameRuns(estimated)}.`
    : `τ ranges from ${from} in run ${low.id} to ${to} in run ${high.id}.`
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
        paragraph(`${rangeOfTau(runs)} ${aicInWords(runs)}`.trim(), 'lead'),
        estimatesTable(runs),
        intervalsTable(runs),
      ]),
    ),
    section('differences', 'What differs', differenceNodes('differences', runs, traits)),
    marked(section('mortality', 'How much, and when', overlays(runs))),
    marked(section('aic', 'Which fits better?', runs.length > 1 ? [aicTable(runs)] : [])),
    marked(section('parameters', 'Parameters', [parametersTable(runs)])),
    section('warnings', 'Warnings', warnings),
    section('shared', runs.length > 1 ? 'What the fits share' : "The fit's data and settings", [
      sharedFacts(traits),
    ]),
  ]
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
