/** What else could pose as varying mortality: the ladder's fits, and what they show together. */
import { computed, rows, z } from '../schema'
import type { ModelChoices } from '../settings/model'
import { allowsFor, isSameModel, RUNG_IDS, rungChoices, type RungId } from '../settings/state-space/rungs'
import type { Calibration } from './calibration'
import { FAULTS, SIGNIFICANCE, textbookPValue, verdictOf, type Evidence } from './verdict'

const rungSchema = z.object({
  id: z.enum(RUNG_IDS),
  /** With τ held at its bound. */
  constantLogLik: computed,
  likelihoodRatio: computed,
  tau: computed,
  /** Why its numbers cannot be believed, if so. */
  fault: z.enum(FAULTS).optional(),
  /** The rest say how large the rivals are when mortality is constant. This is L. */
  mLevel: computed,
  /** ω by fleet. */
  yearEffects: rows({ fleet: z.string(), sd: computed }),
  /** Each fleet's largest change between two years, as a multiple. */
  drifts: rows({ fleet: z.string(), from: z.int(), to: z.int(), multiple: computed }),
})
export type Rung = z.infer<typeof rungSchema>

export const rivalsSchema = z.object({ rungs: z.array(rungSchema) })
export type Rivals = z.infer<typeof rivalsSchema>

export const RUNG_LABELS: Record<RungId, string> = {
  assessment: 'No rival',
  'year-effects': 'Year effects',
  'survey-drift': 'Survey drift',
  'catch-drift': 'Catch drift',
  'm-level': 'Level of M',
  all: 'All together',
}

/** Any fit is one. */
export interface RivalEvidence extends Evidence {
  settings: { model: ModelChoices }
  calibration?: Pick<Calibration, 'tau' | 'pValue' | 'catchBreak'>
  rivals?: Rivals
}

export interface LadderReading {
  /**
   * `undecided` if the lowest rung is void, and `nothing` if it shows no variation. Otherwise what takes that variation
   * away: `one` rival, only all `together`, the `break` in the catch that the calibration found, or `none`.
   */
  outcome: 'undecided' | 'nothing' | 'one' | 'together' | 'break' | 'none'
  /** The single rivals that take it away, the leading one first. */
  explaining: Rung[]
  /** The sound rungs on which mortality still seems to vary. */
  varying: Rung[]
  voided: Rung[]
  /** The rung that is the run's own model. It is judged by the run's verdict, and so by its calibration. */
  own?: Rung
}

export function readLadder(fit: RivalEvidence): LadderReading | undefined {
  const { model } = fit.settings
  if (!fit.rivals || model.family !== 'state-space') return undefined
  const { rungs } = fit.rivals
  const { finding } = verdictOf(fit)
  const sound = rungs.filter(({ fault }) => !fault)
  const own = sound.find(({ id }) => isSameModel(model, rungChoices(model, id)))
  const byTextbook = ({ likelihoodRatio }: Pick<Rung, 'likelihoodRatio'>): boolean =>
    textbookPValue(likelihoodRatio) <= SIGNIFICANCE
  const varying = sound.filter((rung) =>
    rung === own && finding !== 'void' ? finding === 'varies' : byTextbook(rung),
  )
  const rest = { explaining: [], varying, voided: rungs.filter(({ fault }) => fault), own }
  const lowest = sound.find(({ id }) => id === 'assessment')
  if (!lowest) return { ...rest, outcome: 'undecided' }
  // A calibration that allows for a break tests another model than the run's rung.
  const isFromBreak = fit.calibration?.catchBreak && finding === 'not-detected' && byTextbook(fit.result)
  if (isFromBreak) return { ...rest, outcome: 'break' }
  if (!byTextbook(lowest) || !varying.includes(lowest)) return { ...rest, outcome: 'nothing' }

  // A rival explains nothing if the run allows for it and still finds variation.
  const cleared = sound.filter(
    (rung) => !varying.includes(rung) && !(finding === 'varies' && allowsFor(model, rung.id)),
  )
  const single = cleared.filter(({ id }) => id !== 'all')
  // The later rungs all have year effects, so they add nothing if those are enough.
  const simplest = single.filter(({ id }) => id === 'year-effects')
  const explaining =
    simplest.length > 0 ? simplest : single.toSorted((a, b) => b.constantLogLik - a.constantLogLik)
  const outcome = explaining.length > 0 ? 'one' : cleared.length > 0 ? 'together' : 'none'
  return { ...rest, explaining, outcome }
}

/** In a few words, for a table: "Survey drift", say, or "None explains it". Undefined until the rivals are fitted. */
export function leadingRival(fit: RivalEvidence): string | undefined {
  const reading = readLadder(fit)
  switch (reading?.outcome) {
    case undefined:
      return undefined
    case 'undecided':
      return 'Undecided'
    case 'nothing':
      return reading.varying.length > 0 || verdictOf(fit).finding === 'varies'
        ? 'Undecided'
        : 'Nothing to explain'
    case 'one':
      return RUNG_LABELS[reading.explaining[0].id]
    case 'together':
      return 'Only all together'
    case 'break':
      return 'Break in the catch'
    case 'none':
      return reading.voided.length > 0 ? 'Undecided' : 'None explains it'
  }
}
