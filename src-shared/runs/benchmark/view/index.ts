import { callsOf, type ProblemResult, type Benchmark } from '../schema'
import { paragraph, section, withCaveat } from '../../../views/nodes'
import { counted, duration, fixed, grouped, listed, significant } from '../../../numbers'
import { costSection } from './costs'
import {
  byProblemTable,
  countsTable,
  problemName,
  meanCosts,
  medianCost,
  medianTrial,
  solvedOf,
  summaryTable,
  trialsTable,
} from './counts'
import { convergenceSection, profileSection } from './curves'
import { hessianSection, pathSection } from './insight'
import { modelFacts } from '../../../views/settings-facts'
import type { Callout, Facts, Section, View } from '../../../views/tree'

function answerForOne({ entries, ownSearch }: ProblemResult): string {
  const goal = ownSearch ? 'the peak' : 'the minimum'
  const solvers = entries
    .filter((entry) => medianTrial(entry).solved)
    .sort((a, b) => medianCost(a, callsOf) - medianCost(b, callsOf))
  if (solvers.length === 0)
    return `No method reached ${goal} in its median run. The table says how each ended.`
  const [cheapest] = solvers
  const calls = counted(medianCost(cheapest, callsOf), 'call')
  if (entries.length === 1) return `${cheapest.name} reached ${goal} in ${calls}.`
  const others = entries.filter((entry) => !solvers.includes(entry)).map(({ name }) => name)
  const next = solvers.at(1)
  return [
    `${cheapest.name} reached ${goal} in the fewest calls, ${grouped(medianCost(cheapest, callsOf))}.`,
    next && `Next came ${next.name}, with ${grouped(medianCost(next, callsOf))}.`,
    others.length > 0 && `${listed(others)} did not reach it.`,
  ]
    .filter(Boolean)
    .join(' ')
}

function answerForMany(courses: ProblemResult[]): string {
  const calls = meanCosts(courses, callsOf)
  const standings = courses[0].entries.map(({ name }, position) => {
    const trials = courses.flatMap(({ entries }) => entries[position].trials)
    return { name, trials, solved: trials.filter(({ solved }) => solved).length, calls: calls[position] }
  })
  if (standings.length === 1) return `${standings[0].name} solved ${solvedOf(standings[0].trials)} runs.`
  const most = Math.max(...standings.map(({ solved }) => solved))
  const surest = standings.filter(({ solved }) => solved === most)
  const who = surest.length === standings.length ? 'Every method' : listed(surest.map(({ name }) => name))
  const solved = `${who} solved ${solvedOf(surest[0].trials)} runs${surest.length < standings.length ? ', the most of any' : ''}.`
  const cheapest = standings.find((standing) => standing.calls === Math.min(...calls))
  return cheapest ? `${solved} Where all succeeded, ${cheapest.name} needed the fewest calls.` : solved
}

function notes({ source, settings, result: { courses } }: Benchmark): Callout[] {
  const trials = courses.flatMap(({ entries }) => entries.flatMap((entry) => entry.trials))
  const cutShort = trials.filter(
    ({ reason }) => reason === 'time-limit' || reason === 'evaluation-limit',
  ).length
  const hasExactGradients = 'noise' in source && source.noise && trials.some(({ gradients }) => gradients > 0)
  const solvedAtStart = courses
    .filter(({ entries }) => entries.every((entry) => medianCost(entry, callsOf) === 1))
    .map(({ name }) => name)
  const { ownSearch } = courses[0]
  const texts = [
    ownSearch?.converged &&
      `A fit’s own search, which starts from the model’s Hessian, climbs this peak with ${counted(ownSearch.evaluations, 'value')} and ${counted(ownSearch.gradients, 'gradient')}. A method that converges short of it may have found another peak.`,
    hasExactGradients &&
      'Only the values are noisy, and the gradients are exact. To see the methods on equal terms, take gradients by differences.',
    solvedAtStart.length > 0 &&
      `The start is already within the tolerance on ${listed(solvedAtStart)}, so every method succeeds there at once.`,
    cutShort > 0 &&
      `${counted(cutShort, 'run')} met the limit of ${counted(settings.mostEvaluations, 'evaluation')} or ${settings.mostSeconds} s, and may have got there with more.`,
  ]
  return texts.flatMap((text): Callout[] => (text ? [{ kind: 'callout', tone: 'info', text }] : []))
}

function problemFacts({ source, result: { courses } }: Benchmark): Facts['items'] {
  const [{ ownSearch, minimum }] = courses
  if ('noise' in source)
    return [{ label: 'Noise', value: source.noise ? 'Uniform, up to 1e-4 × max(|f|, 1)' : 'None' }]
  const tolerance =
    source.innerTolerance === null ? 'solved tightly' : `tolerance held at ${source.innerTolerance}`
  return [
    ...(ownSearch ? modelFacts(ownSearch.model) : []),
    { label: 'Inner optimiser', value: `${source.inner}, ${tolerance}` },
    { label: 'Log-likelihood at the peak', value: fixed(-minimum, 3) },
  ]
}

function provenance(benchmark: Benchmark): Section {
  const { settings, result, appVersion } = benchmark
  const tolerances = new Set(result.courses.map(({ tolerance }) => significant(tolerance, 2)))
  const scales = result.courses[0].entries[0].trials.map(({ stepScale }) => fixed(stepScale, 2))
  const items = [
    ...problemFacts(benchmark),
    { label: 'Methods', value: settings.methods.join(', ') },
    { label: 'Solved within a gap of', value: [...tolerances].join(' or ') },
    { label: 'First steps', value: `${listed(scales)} of each method’s own` },
    {
      label: 'Gradients',
      value: settings.differences ? 'By central differences, counted as values' : 'Exact',
    },
    {
      label: 'Limits of a run',
      value: `${counted(settings.mostEvaluations, 'evaluation')}, ${settings.mostSeconds} s`,
    },
    { label: 'Seed', value: String(settings.seed) },
    { label: 'Computing time', value: duration(result.seconds) },
    { label: 'Taufit version', value: appVersion },
  ]
  return section('provenance', 'Settings', [{ kind: 'facts', style: 'list', items }, trialsTable(benchmark)])
}

export function benchmarkView(benchmark: Benchmark, name: string): View {
  const { source, settings } = benchmark
  const { courses } = benchmark.result
  const [first] = courses
  const isOne = courses.length === 1
  const caveat =
    first.ownSearch?.converged === false
      ? 'The fit of this model did not converge, so the point to reach is not a peak.'
      : undefined
  const sections = [
    section('answer', 'Which method, at what cost?', [
      paragraph(isOne ? answerForOne(first) : answerForMany(courses), 'lead'),
      ...(caveat === undefined ? [] : [{ kind: 'callout', tone: 'danger', text: caveat } as const]),
      ...notes(benchmark),
      ...(isOne ? [countsTable(first)] : [summaryTable(courses), byProblemTable(courses)]),
    ]),
    ...(isOne
      ? [convergenceSection(courses), ...profileSection(courses), ...costSection(courses)]
      : [...profileSection(courses), ...costSection(courses), convergenceSection(courses)]),
    ...pathSection(courses),
    ...hessianSection(courses),
    provenance(benchmark),
  ]
  const subtitle = [
    'simulated' in source && source.simulated && 'Simulated data',
    isOne ? problemName(first) : counted(courses.length, 'test problem'),
    'noise' in source && source.noise && 'with noise',
    counted(settings.trials, 'first step'),
  ]
  return {
    title: name,
    subtitle: subtitle.filter(Boolean).join(' · '),
    sections: sections.map((one) => withCaveat(one, caveat)),
  }
}
