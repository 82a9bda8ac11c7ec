/** The settings that name surveys, ages and years. */
import { describeRuns } from '@shared/settings/option-text'
import { omits, type Omission } from '@shared/settings/options'
import type { StateSpaceSettings } from '@shared/settings/state-space/settings'
import { CATCH } from '@shared/settings/state-space/structure'
import type { Stock } from '@shared/stock/stock'
import { omissionFaults, refuseOptions, unknownNames, type OptionFault } from '../option-faults'
import type { Observed } from './data/observations'
import type { Assessment } from './data/rules'

const labelled = (survey: string, { year, age }: Observed): Parameters<typeof omits>[1] => ({
  survey,
  year,
  age,
  cohort: year - age,
})

/** An omission takes catches only if it names the catch. */
export function leaveOut(data: Assessment, omissions: Omission[] = []): Assessment {
  const fleets = data.fleets.map((fleet) => {
    const own = omissions.filter(({ survey }) => fleet.name !== CATCH || survey === CATCH)
    const observations = fleet.observations.filter(
      (one) => !own.some((omission) => omits(omission, labelled(fleet.name, one))),
    )
    return { ...fleet, observations }
  })
  return { ...data, fleets: fleets.filter(({ observations }) => observations.length > 0) }
}

function* settingFaults(
  data: Assessment,
  settings: StateSpaceSettings,
  stock: Stock,
): Generator<OptionFault> {
  const surveys = stock.surveys.map(({ name }) => name)
  for (const key of ['yearEffects', 'drift'] as const) {
    const chosen = settings[key]
    if (typeof chosen !== 'boolean') yield* unknownNames(key, 'survey', chosen, surveys)
  }
  const unknown = settings.varyingAges.filter((age) => !data.ages.includes(age))
  if (unknown.length > 0)
    yield [
      'varyingAges',
      `the stock has no age ${describeRuns(unknown)}.`,
      `Choose among ${describeRuns(data.ages)}.`,
    ]

  const observations = data.fleets.flatMap(({ name, observations }) =>
    observations.map((one) => labelled(name, one)),
  )
  const faults = [...omissionFaults(observations, settings.leaveOut ?? [])]
  yield* faults
  if (faults.length > 0) return
  const left = leaveOut(data, settings.leaveOut).fleets
  if (left.every(({ name }) => name === CATCH))
    yield ['leaveOut', 'it leaves no survey index to fit.', 'Leave out less.']
  const { fGroups } = data.structure
  const catches = left.find(({ name }) => name === CATCH)?.observations ?? []
  const caught = new Set(catches.map(({ age }) => fGroups[age - data.ages[0]]))
  const uncaught = data.ages.filter((_, a) => fGroups[a] !== null && !caught.has(fGroups[a]))
  if (uncaught.length > 0)
    yield ['leaveOut', `it leaves no catch to tell F at age ${describeRuns(uncaught)}.`, 'Leave out less.']
}

/** Throws an InputError. `data` are whole, with nothing left out yet. */
export function checkOptions(data: Assessment, settings: StateSpaceSettings, stock: Stock): void {
  refuseOptions([...settingFaults(data, settings, stock)])
}
