/** From the DATA flags to the files and choices that the service reads. */
import { basename, resolve } from 'node:path'
import type { Inspection, Service } from '@main/service'
import { BIOLOGY_ROLES, type BiologyRole } from '@shared/stock/biology'
import type { LoadChoices, SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { Option, type Command } from 'commander'
import { withAnswerFlags } from './answer-flags'
import { readInputFiles, splitPart, type GivenFile } from './data-files'
import { PART_FLAGS, partChoices, type PartOptions } from './part-options'
import { collect, decimalIn, once, runName, usageError } from './values'

/** Each flag is named as its role. `key` is the option's name in Commander. */
const BIOLOGY_FLAGS = {
  'stock-weights': { key: 'stockWeights', help: 'mean weights in the stock, by age or by year and age' },
  'catch-weights': { key: 'catchWeights', help: 'mean weights in the catch, likewise; repeat for fleets' },
  maturity: { key: 'maturity', help: 'the share that is mature, likewise' },
  'f-before-spawning': { key: 'fBeforeSpawning', help: 'the share of F before spawning (default: 0)' },
  'm-before-spawning': { key: 'mBeforeSpawning', help: 'the share of M before spawning (default: 0)' },
} as const satisfies Record<BiologyRole, { key: string; help: string }>

type BiologyOptions = Partial<Record<(typeof BIOLOGY_FLAGS)[BiologyRole]['key'], string | string[]>>

export interface DataOptions extends PartOptions, BiologyOptions {
  catch?: string[]
  survey?: string[]
  mortality?: string
  covariates?: string
  timing?: string[]
  leaveOut?: string[]
  keepSurvey?: string[]
  plusGroup?: Stock['plusGroup']
  asWritten?: boolean
  stockName?: string
  /** A SAM configuration to store with the stock, or "none". Only a command that fits has this option. */
  config?: string
}

/** The options that say what to read, or how. */
export const DATA_OPTION_NAMES = [
  'catch',
  'survey',
  'mortality',
  'covariates',
  'timing',
  'leaveOut',
  'keepSurvey',
  'plusGroup',
  'asWritten',
  'stockName',
  ...Object.values(BIOLOGY_FLAGS).map(({ key }) => key),
  ...PART_FLAGS.map(({ key }) => key),
]

export function addDataOptions(command: Command): Command {
  return addDataFlags(
    command.argument(
      '[path]',
      'the whole stock: a folder, zip, R file, workbook, Lowestoft index or ASAP3 file',
    ),
  )
}

export function addDataFlags(command: Command): Command {
  command
    .optionsGroup('Data (for one range of a workbook, write FILE#SHEET!A1:G30):')
    .option(
      '--catch <file>',
      'catch in numbers, by year and age; repeat for fleets, which are summed',
      collect,
    )
    .option('--survey <file>', 'survey indices by year and age; repeat for more', collect)
    .option('--mortality <file|number>', 'known natural mortality', once)
    .option('--covariates <file>', 'yearly covariates of mortality', once)
    .option('--timing <survey=fraction>', 'when in the year a survey is taken; repeat for more', collect)
    .option('--leave-out <survey>', 'a survey to read and keep, but not fit; repeat for more', collect)
    .option('--keep-survey <survey>', 'a survey to fit although it repeats another; repeat for more', collect)
    .addOption(
      new Option('--plus-group <which>', 'whether the oldest catch age is a plus group').choices([
        'oldest',
        'none',
      ]),
    )
    .option('--as-written', 'never conclude from the values that they are shares, lengths or a plus group')
  for (const role of BIOLOGY_ROLES) {
    if (role === 'catch-weights') command.option(`--${role} <file>`, BIOLOGY_FLAGS[role].help, collect)
    else command.option(`--${role} <file>`, BIOLOGY_FLAGS[role].help, once)
  }
  for (const { flag, values, help } of PART_FLAGS) {
    command.option(
      `${flag} <[file=]${values ? 'choice' : 'name'}>`,
      values ? `${help}: ${values.join(', ')}` : help,
      collect,
    )
  }
  return command.option(
    '--stock-name <name>',
    "a name for the stock (default: from the catch's folder, file, title or years)",
    runName,
  )
}

/** Undefined if the flag is absent, or holds something else than a number. */
function numberOf(flag: string, text = ''): number | undefined {
  const value = decimalIn(text, (why) => usageError(`${flag}: ${why}`))
  return Number.isNaN(value) ? undefined : value
}

function readTimings(given: string[]): Record<string, number> {
  const timings = new Map<string, number>()
  for (const text of given) {
    const split = text.lastIndexOf('=')
    const [survey, fraction] = [text.slice(0, split), numberOf('--timing', text.slice(split + 1))]
    if (split < 1 || fraction === undefined) {
      throw usageError(
        `--timing "${text}" is not a survey and a number.`,
        'Write it as in --timing spring=0.25.',
      )
    }
    if (timings.has(survey)) throw usageError(`--timing is given twice for "${survey}".`)
    timings.set(survey, fraction)
  }
  return Object.fromEntries(timings)
}

function givenFiles(path: string | undefined, options: DataOptions): GivenFile[] {
  const { catch: catches, survey, mortality, covariates } = options
  if (path === undefined && catches === undefined) {
    throw usageError(
      'There is no catch to read.',
      'Give --catch FILE, or a folder, an ASAP3 file or a Lowestoft index file.',
    )
  }
  const named = (texts: string | string[] = [], role?: GivenFile['role']): GivenFile[] =>
    [texts].flat().map((text) => ({ text, role }))
  return [
    ...named(path),
    ...named(catches, 'catch'),
    ...named(survey, 'survey'),
    ...named(numberOf('--mortality', mortality) === undefined ? mortality : undefined, 'mortality'),
    ...named(covariates, 'covariates'),
    ...BIOLOGY_ROLES.flatMap((role) => named(options[BIOLOGY_FLAGS[role].key], role)),
    ...named(options.config === 'none' ? undefined : options.config, 'configuration'),
  ]
}

function refuseUnknownSurveys(flag: string, given: string[], { surveys }: Stock): void {
  const unknown = given.find((name) => !surveys.some((survey) => survey.name === name))
  if (unknown === undefined) return
  const names = surveys.map(({ name }) => `"${name}"`).join(', ')
  throw usageError(
    `${flag} "${unknown}" names no survey.`,
    names ? `Choose among: ${names}.` : 'These data have none.',
  )
}

export interface LoadedData {
  files: SourceFile[]
  choices: LoadChoices
  outcome: Inspection & { stock: Stock }
}

/** Reads the stock that the data flags describe. Throws one InputError with every problem that the files have. */
export async function readData(
  service: Service,
  path: string | undefined,
  options: DataOptions,
): Promise<LoadedData> {
  const { stockName: name, timing, plusGroup, leaveOut, keepSurvey: keep } = options
  const mortality = numberOf('--mortality', options.mortality)
  const choices: LoadChoices = {
    ...(name !== undefined && { name }),
    ...(mortality !== undefined && { mortality }),
    ...(timing && { timing: readTimings(timing) }),
    ...(plusGroup && { plusGroup }),
    ...(options.asWritten && { asWritten: true }),
    ...(leaveOut && { leaveOut }),
    ...(keep && { keep }),
    ...(path === undefined && { onlyChosen: true }),
  }
  const { files, roles, paths } = await readInputFiles(givenFiles(path, options))
  choices.parts = Object.fromEntries([...roles].map(([id, role]) => [id, { role }]))
  let outcome = await service.inspect(files, choices)

  // A workbook's parts, and which of them a flag is meant for, are known only after a first reading.
  const settled = partChoices(outcome, { roles, paths }, options)
  if (JSON.stringify(settled) !== JSON.stringify(choices.parts)) {
    choices.parts = settled
    outcome = await service.inspect(files, choices)
  }
  const { stock } = outcome
  if (!stock) throw new InputError(outcome.problems.map((problem) => withAnswerFlags(problem, path, paths)))
  refuseUnknownSurveys('--leave-out', leaveOut ?? [], stock)
  refuseUnknownSurveys('--keep-survey', keep ?? [], stock)
  // "catch" or "cn" names no stock; the folder that holds such a file usually does.
  const catchPart = outcome.parts.find(({ role }) => role === 'catch')
  if (
    path === undefined &&
    name === undefined &&
    options.catch !== undefined &&
    catchPart?.sheet === undefined
  ) {
    choices.name = stock.name = basename(resolve(splitPart(options.catch[0]).path, '..')) || stock.name
  }
  return { files, choices, outcome: { ...outcome, stock } }
}
