/** What the ladder of rivals shows, in sentences that agree with the run's own verdict. */
import { capitalised, fixed, listed, percent, significant } from '../../../../numbers'
import type { FitResult } from '../../../../results/fit'
import { readLadder, type LadderReading, type RivalEvidence, type Rung } from '../../../../results/rivals'
import { verdictOf } from '../../../../results/verdict'
import { quoted } from '../../../../settings/option-text'
import type { RungId } from '../../../../settings/state-space/rungs'
import { CATCH } from '../../../../settings/state-space/structure'
import { mean } from '../../../../statistics'
import { FAULT_WORDS } from '../verdict'

type Explained = RivalEvidence & { result: Pick<FitResult, 'mortality'> }
type Drift = Rung['drifts'][number]

const NAMES: Record<RungId, string> = {
  assessment: 'no rival',
  'year-effects': 'year effects in the surveys',
  'survey-drift': 'drift in the surveys',
  'catch-drift': 'drift in the reporting of catch',
  'm-level': 'a wrong level of M',
  all: 'all the rivals together',
}
const SEEMS = 'In the assessment as it stands mortality seems to vary'
const MAX_SURVEYS_NAMED = 2
/** A drift or a year effect below this, on the log scale, is as good as none. */
const MIN_SIZE = 0.02

const namesOf = (rungs: Rung[]): string => listed(rungs.map(({ id }) => NAMES[id]))
const sizeOf = ({ multiple }: Drift): number => Math.abs(Math.log(multiple))

/** As in "fallen by 40% since 2005". */
function changeInWords({ from, to, multiple }: Drift, { result }: Explained): string {
  const change =
    multiple >= 2
      ? `risen ${significant(multiple, 2)}-fold`
      : `${multiple < 1 ? 'fallen' : 'risen'} by ${percent(Math.abs(multiple - 1))}`
  return `${change} ${to === result.mortality.at(-1)?.year ? `since ${from}` : `between ${from} and ${to}`}`
}

/** How large a single rival must be if mortality is constant. Undefined if its fit finds none of it. */
export function sizeInWords(rung: Rung, fit: Explained): string | undefined {
  const drifts = rung.drifts.filter((one) => sizeOf(one) > MIN_SIZE).sort((a, b) => sizeOf(b) - sizeOf(a))
  if (rung.id === 'm-level') {
    const assumed = significant(mean(fit.result.mortality.map(({ assumed = NaN }) => assumed)), 2)
    const multiple = rung.mLevel < 1 ? `${percent(rung.mLevel)} of` : `${significant(rung.mLevel, 2)} times`
    return `mortality would have to be about ${multiple} the assumed ${assumed}`
  }
  if (rung.id === 'year-effects') {
    const surveys = rung.yearEffects.filter(({ fleet, sd }) => fleet !== CATCH && sd > MIN_SIZE)
    const largest = surveys.sort((a, b) => b.sd - a.sd).at(0)
    return (
      largest &&
      `${quoted(largest.fleet)} would have to read high or low at all ages at once, by about ${percent(largest.sd)} in a typical year`
    )
  }
  if (rung.id === 'all' || drifts.length === 0) return undefined
  const [first, ...others] = drifts
    .slice(0, MAX_SURVEYS_NAMED)
    .filter((one) => sizeOf(one) > sizeOf(drifts[0]) / 2)
  const subject =
    first.fleet === CATCH
      ? 'the share of the catch that is reported'
      : `the catchability of ${quoted(first.fleet)}`
  return [
    `${subject} would have to have ${changeInWords(first, fit)}`,
    ...others.map((one) => `that of ${quoted(one.fleet)} ${changeInWords(one, fit)}`),
  ].join(', and ')
}

function nothingToExplain({ varying, own }: LadderReading, varies: boolean): string {
  if (varies)
    return own?.id === 'assessment'
      ? 'The evidence is too slight for the textbook test by which the rivals are weighed, so none of them is ruled out.'
      : 'The assessment as it stands shows no clear sign of this, so the finding rests on what this fit adds to it.'
  const none = 'the assessment as it stands gives no clear evidence that mortality varies'
  return varying.length === 0
    ? `There is nothing for a rival to explain: even ${none}.`
    : `There is little for a rival to explain: ${none}. The textbook test finds some only when the model allows for ${namesOf(varying)}.`
}

function explainedByOne({ explaining, varying }: LadderReading, fit: Explained, varies: boolean): string {
  const [leading, ...others] = explaining
  const size = sizeInWords(leading, fit)
  const claim = varies
    ? `But this fit does not fully allow for ${NAMES[leading.id]}, which could explain the pattern instead`
    : `${SEEMS}, but ${NAMES[leading.id]} can explain that`
  return [
    `${claim}${size ? `: ${size}` : ''}.`,
    others.length > 0 && `So ${varies ? 'could' : 'can'} ${others.map(({ id }) => NAMES[id]).join(', or ')}.`,
    varying.some(({ id }) => id === 'all') &&
      'With all the rivals together, the textbook test finds variation again.',
  ]
    .filter(Boolean)
    .join(' ')
}

function unexplained({ varying, voided }: LadderReading, rungs: Rung[], varies: boolean): string {
  const rival = voided.length > 0 ? 'rival that could be fitted' : 'rival'
  if (!varies)
    return `${SEEMS}, and by the textbook test no ${rival} explains that. This fit, with its own settings, does not confirm it.`
  const faded = rungs.filter((rung) => !rung.fault && !varying.includes(rung))
  if (faded.length > 0)
    return `The textbook evidence fades in a model with ${namesOf(faded)}, but this fit allows for that too and still finds variation.`
  const [lowest] = varying
  const all = varying.find(({ id }) => id === 'all')
  if (!all) return `No ${rival} explains the pattern.`
  return all.likelihoodRatio < lowest.likelihoodRatio / 2
    ? `No ${rival} explains the pattern, though together they cut its likelihood ratio from ${fixed(lowest.likelihoodRatio, 1)} to ${fixed(all.likelihoodRatio, 1)}.`
    : `No ${rival} explains the pattern, alone or with the others.`
}

/** To follow the finding. Undefined until the rivals are fitted. */
export function rivalsSentence(fit: Explained): string | undefined {
  const reading = readLadder(fit)
  if (!reading || !fit.rivals) return undefined
  const { outcome, voided } = reading
  const { finding } = verdictOf(fit)
  const varies = finding === 'varies'
  const faultOfRung = ({ fault = 'not-converged' }: Rung): string => FAULT_WORDS[fault]
  if (outcome === 'undecided')
    return `The rivals cannot be weighed, since the assessment with varying mortality ${faultOfRung(voided[0])}.`
  if (outcome === 'nothing') return nothingToExplain(reading, varies)
  if (outcome === 'break')
    return `Mortality seems to vary until a sudden change in the reporting of catch in ${fit.calibration?.catchBreak?.year} is allowed for. The ladder of rivals is fitted without that change.`
  const noOne = `no one rival${voided.length > 0 ? ' that could be fitted' : ''} explains`
  const together = varies
    ? `${capitalised(noOne)} the pattern, but all together could, and this fit does not allow for them all.`
    : `${SEEMS}, and ${noOne} that, but all together can.`
  const main =
    outcome === 'one'
      ? explainedByOne(reading, fit, varies)
      : outcome === 'together'
        ? together
        : unexplained(reading, fit.rivals.rungs, varies)
  const open = voided.map((rung) => `the fit with ${NAMES[rung.id]} ${faultOfRung(rung)}`)
  if (open.length === 0) return main
  return `${main} ${capitalised(listed(open))}, so ${open.length > 1 ? 'those are' : 'that is'} not ruled out.`
}
