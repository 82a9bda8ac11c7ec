/** Where the structure of a state-space fit came from. Its `file` cannot tell, since an edit may keep that. */
import { baseName } from '../../stock/stray-files'
import { quoted } from '../../settings/option-text'
import { catchShares, completeStructure } from '../../settings/state-space/defaults'
import { readSamConfiguration } from '../../settings/state-space/read-sam'
import type { Structure, StructureChoices } from '../../settings/state-space/structure'
import { InputError } from '../../stock/messages'
import type { Configuration, Stock } from '../../stock/stock'

export type StructureOrigin =
  { kind: 'default' | 'edited' | 'other' } | { kind: 'configuration'; file: string }

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
}

/** Whether these choices give the structure that was fitted, which has no F for a group that is never caught. */
function givesStructure(choices: StructureChoices, fitted: Structure, stock: Stock): boolean {
  const whole = completeStructure(choices, stock)
  const shares = catchShares(stock)
  const caught = new Set(whole.fGroups.filter((_, a) => shares[a] > 0))
  const fGroups = whole.fGroups.map((group) => (caught.has(group) ? group : null))
  const textOf = (one: Structure): string => JSON.stringify({ ...one, file: undefined }, withSortedKeys)
  return textOf({ ...whole, fGroups }) === textOf(fitted)
}

function isSource(configuration: Configuration, structure: Structure, stock: Stock): boolean {
  try {
    return givesStructure(readSamConfiguration(configuration, stock, true), structure, stock)
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}

/** The stock's configurations that have the name of the structure's file. */
function namesakes({ file }: Structure, { configurations = [] }: Stock): Configuration[] {
  return configurations.filter((one) => file !== undefined && baseName(one.file) === baseName(file))
}

export function structureOrigin(structure: Structure, stock: Stock): StructureOrigin {
  const source = namesakes(structure, stock).find((one) => isSource(one, structure, stock))
  if (source) return { kind: 'configuration', file: source.file }
  if (namesakes(structure, stock).length > 0) return { kind: 'edited' }
  return { kind: structure.file === undefined && givesStructure({}, structure, stock) ? 'default' : 'other' }
}

export function describeOrigin(structure: Structure, stock: Stock): string {
  const { kind } = structureOrigin(structure, stock)
  const { file } = structure
  if (kind === 'default') return 'It has the default structure, which may differ from the working group’s.'
  if (file === undefined) return 'Its structure was set by hand.'
  return `Its structure ${kind === 'edited' ? 'is edited' : 'comes'} from the SAM configuration ${quoted(file)}.`
}
