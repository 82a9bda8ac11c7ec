/** Where the structure of a state-space fit came from. Its `file` cannot tell, since an edit may keep that. */
import { quoted } from '../../settings/option-text'
import { catchShares, completeStructure } from '../../settings/state-space/defaults'
import { readSamConfiguration } from '../../settings/state-space/read-sam'
import type { Structure, StructureChoices } from '../../settings/state-space/structure'
import { InputError } from '../../stock/messages'
import type { Stock } from '../../stock/stock'

export type StructureOrigin = { kind: 'default' | 'other' } | { kind: 'configuration'; file: string }

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
}

/** Whether these choices give the structure that was fitted, which has no F for a group that is never caught. */
export function givesStructure(choices: StructureChoices, fitted: Structure, stock: Stock): boolean {
  const whole = completeStructure(choices, stock)
  const shares = catchShares(stock)
  const caught = new Set(whole.fGroups.filter((_, a) => shares[a] > 0))
  const fGroups = whole.fGroups.map((group) => (caught.has(group) ? group : null))
  const textOf = (one: Structure): string => JSON.stringify({ ...one, file: undefined }, withSortedKeys)
  return textOf({ ...whole, fGroups }) === textOf(fitted)
}

export function structureOrigin(structure: Structure, stock: Stock): StructureOrigin {
  const source = stock.configurations?.find(({ file }) => file === structure.file)
  try {
    if (source && givesStructure(readSamConfiguration(source, stock, true), structure, stock))
      return { kind: 'configuration', file: source.file }
  } catch (error) {
    // A configuration that cannot be read was not the source.
    if (!(error instanceof InputError)) throw error
  }
  return { kind: structure.file === undefined && givesStructure({}, structure, stock) ? 'default' : 'other' }
}

export function describeOrigin(structure: Structure, stock: Stock): string {
  const { kind } = structureOrigin(structure, stock)
  const { file } = structure
  if (kind === 'default') return 'It has the default structure, which may differ from the working group’s.'
  if (file === undefined) return 'Its structure was set by hand.'
  const isEdited = kind === 'other' && stock.configurations?.some((one) => one.file === file)
  return `Its structure ${isEdited ? 'is edited' : 'comes'} from the SAM configuration ${quoted(file)}.`
}
