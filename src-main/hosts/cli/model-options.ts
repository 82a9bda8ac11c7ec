/** The flags that choose a model. */
import { basename } from 'node:path'
import type { Service } from '@main/service'
import { modelChoicesSchema, type ModelChoices } from '@shared/settings/model'
import { FAMILY_NAMES, type FamilyName } from '@shared/settings/parameters'
import { readSamConfiguration } from '@shared/settings/state-space/read-sam'
import { LIMITS } from '@shared/stock/limits'
import type { Stock } from '@shared/stock/stock'
import { baseName } from '@shared/stock/stray-files'
import type { Command } from 'commander'
import { splitPart } from './data-files'
import { once, oneOf, readSettings, readWhole, usageError } from './values'

export interface ModelOptions {
  model?: string
  family?: FamilyName
  config?: string
  ignoreUnsupported?: boolean
}

export function addModelOptions(command: Command): Command {
  return command
    .option('--family <name>', 'cohort (the default) or state-space', oneOf(FAMILY_NAMES))
    .option('--model <json|file>', 'model settings, as in \'{"yearEffects":false}\'', once)
    .option('--config <file|none>', "a SAM configuration (default: the one in the stock's folder)", once)
    .option('--ignore-unsupported', 'go on without what that configuration asks for and Taufit cannot fit')
}

/** All that can be read before there is a stock, so that a mistake costs no wait. */
export function readModel({ model = '{}', family, config, ignoreUnsupported }: ModelOptions): ModelChoices {
  // Settings that name no family are the cohort model's, and are stored as they were given.
  const choices = readSettings(model, '--model', modelChoicesSchema, (given) =>
    family === 'state-space' && given?.constructor === Object ? { family, ...given } : given,
  )
  if (family && family !== (choices.family ?? 'cohort'))
    throw usageError('--family and --model name different families.', 'Give the family once.')
  if (choices.family !== 'state-space') {
    if (ignoreUnsupported || (config ?? 'none') !== 'none')
      throw usageError('A SAM configuration is for the state-space model.', 'Add --family state-space.')
    return choices
  }
  if (config !== undefined && choices.structure)
    throw usageError('Give either --config or a "structure" in --model, not both.')
  return { ...choices, ...(ignoreUnsupported && { ignoreUnsupported }) }
}

/** Turns `--config` into ordinary settings, so that the run needs the file no more. */
export async function withConfiguration(
  service: Service,
  choices: ModelChoices,
  config: string,
  stock: Stock,
): Promise<ModelChoices> {
  if (choices.family !== 'state-space') return choices
  if (config === 'none') return { ...choices, structure: {} }
  const { path, suffix } = splitPart(config)
  const name = basename(path)
  // Of an R file's several, the stock has the one that goes with its data.
  const own = stock.configurations?.filter(
    ({ file, sheet }) => sheet !== undefined && baseName(file) === name,
  )
  const file = { name, base64: Buffer.from(readWhole(path, LIMITS.fileBytes)).toString('base64') }
  const object = suffix === '' ? (own?.length === 1 ? own[0].sheet : undefined) : suffix.slice(1)
  const configuration = await service.call('files.configuration', { file, object })
  return { ...choices, structure: readSamConfiguration(configuration, stock, choices.ignoreUnsupported) }
}
