/** The ladder of rivals: models that differ from a run's only in what else they allow for. */
import type { Fix } from '../options'
import { resolveAdditions, type Additions, type StateSpaceChoices } from './settings'

export const RUNG_IDS = [
  'assessment',
  'year-effects',
  'survey-drift',
  'catch-drift',
  'm-level',
  'all',
] as const
export type RungId = (typeof RUNG_IDS)[number]

const SWITCHES = ['yearEffects', 'drift', 'catchDrift', 'estimateM'] as const
type Switch = (typeof SWITCHES)[number]

const SWITCHED_ON: Record<RungId, readonly Switch[]> = {
  assessment: [],
  'year-effects': ['yearEffects'],
  'survey-drift': ['yearEffects', 'drift'],
  'catch-drift': ['yearEffects', 'catchDrift'],
  'm-level': ['yearEffects', 'estimateM'],
  all: SWITCHES,
}

/** Fixing one of these would switch a rival on or off, or leave nothing to test. */
const SET_BY_LADDER: (keyof Fix)[] = ['tau', 'omega', 'eta', 'mLevel']

function released({ fix = {}, ...rest }: StateSpaceChoices, names: (keyof Fix)[]): StateSpaceChoices {
  const kept = Object.entries(fix).filter(([name]) => !names.includes(name as keyof Fix))
  return { ...rest, ...(kept.length > 0 && { fix: Object.fromEntries(kept) }) }
}

/** A rung with varying mortality. It keeps the run's structure, omissions, form of deviations and so on. */
export function rungChoices(run: StateSpaceChoices, id: RungId): StateSpaceChoices {
  const { preset, ...choices } = released(run, SET_BY_LADDER)
  const { deviations, catchYearEffects } = resolveAdditions(run)
  return {
    ...choices,
    deviations: deviations === 'none' ? 'proportional' : deviations,
    ...Object.fromEntries(SWITCHES.map((key) => [key, SWITCHED_ON[id].includes(key)])),
    catchYearEffects: catchYearEffects && id !== 'assessment',
  }
}

/** The lowest rung, with mortality as assumed. */
export function acceptedChoices(run: StateSpaceChoices): StateSpaceChoices {
  const lowest = released(rungChoices(run, 'assessment'), ['rho', 'rhoAge'])
  return { ...lowest, deviations: 'none', ar1: false, byAge: false }
}

/** Whether a run allows for all that the rung does. */
export function allowsFor(run: StateSpaceChoices, id: RungId): boolean {
  const additions = resolveAdditions(run)
  return SWITCHED_ON[id].every((key) => additions[key] === true)
}

/** Whether a run is itself the model `other`, which was made from it by one of the above. */
export function isSameModel(run: StateSpaceChoices, other: StateSpaceChoices): boolean {
  const [own, theirs] = [run, other].map(resolveAdditions)
  const keys: (keyof Additions)[] = [...SWITCHES, 'catchYearEffects', 'deviations']
  return (
    keys.every((key) => own[key] === theirs[key]) &&
    SET_BY_LADDER.every((name) => run.fix?.[name] === undefined)
  )
}
