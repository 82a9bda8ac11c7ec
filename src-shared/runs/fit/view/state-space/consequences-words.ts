/** What varying mortality does to the assessment, and what that rests on, in sentences. */
import { capitalised, counted, fixed, listed, percent, significant, span } from '../../../../numbers'
import type { CaseId, CaseOutcome, Consequences } from '../../../../results/consequences'
import { MAX_REFERENCE_F } from '../../../../results/projection'
import { ageRangeInWords } from '../../../../settings/structure-text'
import { FAULT_WORDS } from '../verdict'

export const CASE_LABELS: Record<CaseId, string> = {
  accepted: 'Accepted',
  varying: 'With varying M',
  run: 'This fit',
}

const CASE_WORDS: Record<CaseId, string> = {
  accepted: 'the accepted assessment',
  varying: 'the assessment with varying M',
  run: 'this fit’s own model',
}

/** As in "F40%". */
export function referenceLabel({ assumptions }: Consequences): string {
  return `F${Number((100 * assumptions.spr).toFixed(1))}%`
}

/** The run's own model is not given twice. */
export function distinctCases({ models }: Consequences): CaseOutcome[] {
  return models.filter(({ sameAs }) => !sameAs)
}

const isDrifting = ({ shareReported }: CaseOutcome): boolean => Math.abs(shareReported - 1) >= 0.005

function changeInWords(change: number): string {
  if (Math.abs(change) < 0.005) return 'unchanged'
  if (change >= 1) return `${significant(1 + change, 2)} times as high`
  return `${percent(Math.abs(change))} ${change < 0 ? 'lower' : 'higher'}`
}

/** As in "SSB in 2019 is 12% lower, and the catch at F40% is 20% higher". */
function changes(one: CaseOutcome, all: Consequences): string {
  const [accepted] = all.models
  const [name, size] = one.last.ssb ? ['SSB', one.last.ssb] : ['recruitment', one.last.recruits]
  const key = one.atReferenceF && accepted.atReferenceF ? 'atReferenceF' : 'atPresentF'
  const [own, base] = [one[key], accepted[key]]
  if (!size || !own || !base) return ''
  const fishing = key === 'atReferenceF' ? referenceLabel(all) : 'the present F'
  const [from, to] = [base, own].map(({ meanF }) => significant(meanF, 2))
  return listed([
    `${name} in ${size.year} is ${changeInWords(size.change ?? NaN)}`,
    ...(accepted.atReferenceF && !one.atReferenceF ? [`there is no ${referenceLabel(all)}`] : []),
    from === to ? `${fishing} stays at ${from}` : `${fishing} goes from ${from} to ${to}`,
    `the ${isDrifting(one) ? 'reported ' : ''}catch at that F in ${all.forecastYear} is ${changeInWords(own.catch / base.catch - 1)}`,
  ])
}

export function consequencesSentence(all: Consequences): string {
  const [accepted, ...others] = distinctCases(all)
  const sentences = others.map((one) => {
    if (one.fault || accepted.fault) return ''
    const setting =
      one.id === 'varying' ? 'If M may vary in the accepted assessment' : 'In this fit’s own model'
    return `${setting}, ${changes(one, all)}.`
  })
  const faults = [accepted, ...others].map(({ id, fault }) =>
    fault ? `${capitalised(CASE_WORDS[id])} ${FAULT_WORDS[fault]}, so it is left out.` : '',
  )
  return [...sentences, ...faults].filter(Boolean).join(' ')
}

export function peelsInWords(all: Consequences): string {
  const sound = distinctCases(all).filter(({ fault }) => !fault)
  const counts = sound.map(({ peelsUsed }) => peelsUsed)
  if (counts.every((count) => count === 0)) return 'No peel could be fitted, so there is no Mohn’s ρ.'
  return new Set(counts).size === 1
    ? `Mohn’s ρ is over ${counted(counts[0], 'peel')}.`
    : `Mohn’s ρ is over the peels that converged: ${listed(counts.map(String))}, from the top.`
}

export function assumptionsInWords(all: Consequences): string {
  const { averagedYears, recruitedYears, forecastYear, whyNoSsb, catchIn, assumptions, meanFAges } = all
  const cases = distinctCases(all).filter(({ fault }) => !fault)
  const reference = referenceLabel(all)
  const averaged = ['M', 'selectivity', ...(whyNoSsb === undefined ? ['weights', 'maturity'] : [])]
  const drifting = cases.find(isDrifting)
  return [
    whyNoSsb === undefined
      ? `${reference} leaves ${reference.slice(1)} of the unfished SSB per recruit.`
      : `There is no SSB or ${reference}, since ${whyNoSsb}.`,
    `F and M are means over ${ageRangeInWords(meanFAges)}, and the present F is that of ${forecastYear - 1}.`,
    `${listed(averaged)} are averaged over ${span(averagedYears)}${averagedYears[1] - averagedYears[0] + 1 < assumptions.averageYears ? ', which is all that there are' : ''}.`,
    `Recruits not yet estimated are the geometric mean of ${span(recruitedYears)}.`,
    catchIn === 'numbers' && 'The catch is in numbers, since the stock has no catch weights.',
    drifting &&
      `This fit’s catch is as it would be reported: ${fixed(drifting.shareReported, 2)} times its removals, as in ${forecastYear - 1}.`,
    whyNoSsb === undefined &&
      cases.some(({ referenceF }) => referenceF === null) &&
      `Where ${reference} is missing, no F up to ${MAX_REFERENCE_F} leaves so little, or M is not above 0 at every age.`,
  ]
    .filter(Boolean)
    .join(' ')
}
