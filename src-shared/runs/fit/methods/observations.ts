/** How the state-space model sees its catches and indices, with only the terms that a fit has. */
import { listed, span } from '../../../numbers'
import type { ChapterNode } from '../../../report/document'
import { equation, present, sentences } from '../../../report/model-methods'
import { describeRuns } from '../../../settings/option-text'
import type { ParameterName } from '../../../settings/parameters'
import { CATCH, type FleetStructure } from '../../../settings/state-space/structure'
import { ageRangeInWords, fleetInWords } from '../../../settings/structure-text'
import { paragraph } from '../../../views/nodes'
import type { StateSpaceFit } from '../schema'
import { estimateOf, fleetsWith } from '../view/state-space/additions'
import { fittedFleets, fleetFacts } from '../view/state-space/fleets'

const MEASURES: Record<FleetStructure['measures'], string> = {
  ssb: 'the SSB',
  'fishable-biomass':
    'the sum over ages of N exp(−Z/2), times the catch weight and that age’s share of the summed F',
  'total-biomass': 'the total biomass at its timing',
  'total-number': 'the total number at its timing',
  nothing: 'nothing',
}

const named = (fleets: string[]): string => listed(fleets.map(fleetInWords))

export function dataRules({ result }: StateSpaceFit): ChapterNode[] {
  const codes = result.notices.map(({ code }) => code)
  return [
    sentences(
      `It covers ${ageRangeInWords(result.model.structure.ages)} in ${span(result.recruits.map(({ year }) => year))}, from the first catch to the last catch or index.`,
      'A zero, negative or missing catch or index is no observation.',
      codes.includes('outside-catch') &&
        'Indices from before the catch, or at ages that it lacks, are left out.',
      codes.includes('not-fished') && 'So is a catch at an age without fishing.',
      codes.includes('early-plus-group') &&
        'A plus group that is younger in some years is left out in those years.',
      codes.includes('plus-group-summed') && 'A survey’s ages above the plus group are summed into it.',
      codes.includes('table-repeated') && 'A known input that lacks some years repeats its nearest year.',
    ),
  ]
}

export function catches({ result }: StateSpaceFit): ChapterNode[] {
  const isScaled = estimateOf(result, 'catchScale') !== undefined
  const scaled = result.model.structure.catchScaling.filter(({ groups }) =>
    groups.some((one) => one !== null),
  )
  const terms = present([
    'log N_{a,t} + log(F_{a,t} (1 − exp(−Z_{a,t})) / Z_{a,t})',
    isScaled && '− log k_{a,t}',
    fleetsWith(result, 'eta').includes(CATCH) && '+ η v_{t}',
    '+ e_{a,t}',
  ])
  return [
    sentences(
      'The reported catch C is observed with an error e.',
      isScaled &&
        `In ${describeRuns(scaled.map(({ year }) => year))} the true catch is an estimated k times the reported.`,
    ),
    equation(`log C_{a,t} = ${terms.join(' ')}`),
  ]
}

export function surveys(fit: StateSpaceFit): ChapterNode[] {
  const { result } = fit
  const all = fittedFleets(fit).filter(({ name }) => name !== CATCH)
  const ageless = all.filter(({ hasAges }) => !hasAges)
  const oldest = result.model.structure.ages[1]
  const pooled = all.filter(({ hasAges, plusGroup, ages }) => hasAges && plusGroup && !ages.includes(oldest))
  const hasPower = estimateOf(result, 'power') !== undefined
  const abundance = 'log N_{a,t} − f Z_{a,t}'
  const terms = present([
    'log q_{a}',
    hasPower ? `p_{a} (${abundance})` : abundance,
    fleetsWith(result, 'eta').some((name) => name !== CATCH) && 'η v_{t}',
    'e_{a,t}',
  ])
  const notes = [
    pooled.length > 0 &&
      `The last age of ${named(pooled.map(({ name }) => name))} stands for that age and all older.`,
    ...ageless.map(
      ({ name, measures }) =>
        `${fleetInWords(name)} has no ages: in place of N exp(−fZ), it measures ${MEASURES[measures]}.`,
    ),
  ]
  return [
    sentences(
      `Each survey is taken at a fraction f of the year. Its index I has a catchability q${hasPower ? ', and a power p that is 1 unless listed below' : ''}:`,
    ),
    equation(`log I_{a,t} = ${terms.join(' + ')}`),
    ...(notes.some(Boolean) ? [sentences(...notes)] : []),
  ]
}

export function drift({ result }: StateSpaceFit): ChapterNode[] {
  const fleets = fleetsWith(result, 'eta')
  if (fleets.length === 0) return []
  return [
    sentences(
      `Drift is allowed in ${named(fleets)}.`,
      `${fleets.length > 1 ? 'Each has its own size η and its own v, which' : 'It has a size η, and v'} is a random walk of standard normal steps from 0 in the year of the first observation.`,
    ),
  ]
}

export function hasCorrelatedErrors({ result }: StateSpaceFit): boolean {
  return (['distance', 'correlationTerm'] as const).some((name) => estimateOf(result, name) !== undefined)
}

export function errors(fit: StateSpaceFit): ChapterNode[] {
  const fleetsOf = (parameter: ParameterName): string[] => [...new Set(fleetsWith(fit.result, parameter))]
  const withErrors = (kind: FleetStructure['errors']): string[] =>
    fittedFleets(fit).flatMap(({ name, errors }) => (errors === kind ? name : []))
  const [byDistance, free, yearEffects] = [withErrors('ar'), withErrors('unstructured'), fleetsOf('omega')]
  const isCorrelated = hasCorrelatedErrors(fit)
  if (!isCorrelated && yearEffects.length === 0)
    return [
      paragraph(
        'The errors e are independent and normal, with standard deviations σ. There are no year effects.',
      ),
    ]
  return [
    sentences(
      'The errors e of one fleet and year are jointly normal, with standard deviations σ and correlations r between ages i and j.',
      isCorrelated ? 'After Berg and Nielsen (2016):' : 'Here r is 0 between different ages.',
      byDistance.length > 0 &&
        `in ${named(byDistance)}, r is 0.5 raised to the sum of the estimated distances between the two ages;`,
      free.length > 0 && `in ${named(free)}, r is any correlation matrix;`,
      isCorrelated && 'in any other fleet, r is 0 between different ages.',
      yearEffects.length > 0 && `Year effects of size ω move all ages together in ${named(yearEffects)}.`,
    ),
    equation(`Cov(e_{i,t}, e_{j,t}) = σ_{i} σ_{j} r_{i,j}${yearEffects.length > 0 ? ' + ω^{2}' : ''}`),
  ]
}

export function sharing(fit: StateSpaceFit): ChapterNode[] {
  return fleetFacts(fit).map(({ label, value }) => paragraph(`${label} – ${value}.`))
}
