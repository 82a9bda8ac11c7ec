/** Where a model's structure comes from, and how an edit of it goes into the choices. */
import type { ParameterName } from '@shared/settings/parameters'
import { agesOf, completeStructure, fleetsOf } from '@shared/settings/state-space/defaults'
import { readSamConfiguration } from '@shared/settings/state-space/read-sam'
import { chosenStructure, type StateSpaceChoices } from '@shared/settings/state-space/settings'
import type { Structure, StructureChoices } from '@shared/settings/state-space/structure'
import { InputError } from '@shared/stock/messages'
import type { Configuration, Stock } from '@shared/stock/stock'
import { freeing } from '../options/edit-options'
import { isSame } from '../settings/is-same'
import { withoutKeys } from './additions'

function withStructure(choices: StateSpaceChoices, structure?: StructureChoices): StateSpaceChoices {
  return { ...withoutKeys(choices, ['structure', 'ignoreUnsupported']), ...(structure && { structure }) }
}

export function withDefaultStructure(choices: StateSpaceChoices, stock: Stock): StateSpaceChoices {
  return withStructure(choices, stock.configurations?.length ? {} : undefined)
}

/** Throws an InputError. The stock's only configuration is not copied in, so that the fit follows a new version of it. */
export function withConfiguration(
  choices: StateSpaceChoices,
  stock: Stock,
  configuration: Configuration,
  ignoreUnsupported: boolean,
): StateSpaceChoices {
  const structure = readSamConfiguration(configuration, stock, ignoreUnsupported)
  if (!isSame(stock.configurations, [configuration])) return withStructure(choices, structure)
  return { ...withStructure(choices), ...(ignoreUnsupported && { ignoreUnsupported }) }
}

function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read()
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** The name alone will not do: a file may have changed since, or have a namesake elsewhere. */
export function isReadFrom(structure: StructureChoices, configuration: Configuration, stock: Stock): boolean {
  return isSame(
    structure,
    unlessRefused(() => readSamConfiguration(configuration, stock, true)),
  )
}

/** Undefined if there is none to show: its file is faulty or yet to be chosen, or it was made for other data. */
export function shownStructure(choices: StateSpaceChoices, stock: Stock): Structure | undefined {
  const chosen = unlessRefused(() => chosenStructure(choices, stock))
  if (!chosen) return undefined
  const structure = completeStructure(chosen, stock)
  const ages = agesOf(stock)
  const known = fleetsOf(stock).map(({ name }) => name)
  const suits =
    isSame(structure.ages, [ages[0], ages.at(-1)]) &&
    Object.keys(chosen.fleets ?? {}).every((name) => known.includes(name))
  return suits ? structure : undefined
}

/** Whether a structure has each of the parameters that not all of them have. */
const HAS_PARAMETER: Partial<Record<ParameterName, (structure: Structure) => boolean>> = {
  rhoF: ({ fCorrelation }) => fCorrelation !== 'none',
  recruitSlope: ({ recruitment }) => recruitment === 'ricker' || recruitment === 'beverton-holt',
  recruitCrowding: ({ recruitment }) => recruitment === 'ricker' || recruitment === 'beverton-holt',
  meanRecruits: ({ recruitment }) => recruitment === 'mean',
  catchScale: ({ catchScaling }) => catchScaling.length > 0,
}

function differences<Value extends object>(before: Value, after: Value): Partial<Value> {
  const changed = Object.entries(after).filter(([key, value]) => !isSame(value, before[key as keyof Value]))
  return Object.fromEntries(changed) as Partial<Value>
}

/**
 * Writes in only what the edit changed, so that the rest still follows the data. An edited structure is no longer
 * its file's, but still says what it goes without.
 */
export function withEditedStructure(
  choices: StateSpaceChoices,
  stock: Stock,
  edited: Structure,
): StateSpaceChoices {
  const { file, ...chosen } = chosenStructure(choices, stock)
  const before = completeStructure({ ...chosen, file }, stock)
  const { fleets, ...changes } = differences(before, edited)
  if (!fleets && Object.keys(changes).length === 0) return choices
  const given = new Map(Object.entries(chosen.fleets ?? {}))
  // Groups are shared between fleets by their numbers, so a key that changes for one is written for all.
  const keys = Object.entries(fleets ?? {}).flatMap(([name, fleet]) =>
    Object.keys(differences(before.fleets[name], fleet)),
  )
  const written = Object.entries(fleets ?? {}).map(
    ([name, fleet]) =>
      [
        name,
        {
          ...given.get(name),
          ...Object.fromEntries(Object.entries(fleet).filter(([key]) => keys.includes(key))),
        },
      ] as const,
  )
  const structure = { ...chosen, ...changes, ...(fleets && { fleets: Object.fromEntries(written) }) }
  return freeing(
    withStructure(choices, structure),
    ({ parameter }) => HAS_PARAMETER[parameter]?.(edited) === false,
  )
}
