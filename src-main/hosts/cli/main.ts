/** The `taufit` command. */
import { appVersion } from '@main/service'
import { isCancellation } from '@shared/results/wait'
import { InputError, summariseProblems } from '@shared/stock/messages'
import { Command, CommanderError } from 'commander'
import { addBatch } from './commands/batch'
import { addCluster } from './commands/cluster'
import { addCompare } from './commands/compare'
import { addConsequences, addExportM } from './commands/consequences'
import { addExportR } from './commands/export-r'
import { addExportSam } from './commands/export-sam'
import { addFit } from './commands/fit'
import { addInspect } from './commands/inspect'
import { addOptimise } from './commands/optimise'
import { EXIT, explainFully, printJson, ignoreBrokenPipes, tell } from './output'
import { addReplicates } from './commands/replicates'
import { addPlan } from './commands/plan'
import { addReport } from './commands/report'
import { addRerun } from './commands/rerun'
import { addRuns } from './commands/runs'
import { addServe, openApp } from './commands/serve'
import type { GlobalOptions } from './session'
import { addStocks } from './commands/stocks'
import { addStudy } from './commands/study'
import { usageError } from './values'

function createProgram(): Command {
  const program = new Command('taufit')
    .description(
      'Estimates how much natural mortality varies from year to year in a fish stock. With no command, opens the app.',
    )
    .version(appVersion)
    .option('--store <file>', "the database of stocks and runs (default: the app's own)")
    .option('--json', 'print one JSON value and nothing else')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => undefined })
    .exitOverride()
    .helpCommand(true)
  for (const add of [
    addServe,
    addInspect,
    addFit,
    addBatch,
    addStudy,
    addReplicates,
    addCluster,
    addPlan,
    addRuns,
    addReport,
    addOptimise,
    addStocks,
  ])
    add(program)
  for (const add of [addCompare, addRerun, addConsequences, addExportR, addExportSam, addExportM])
    add(program)
  const names = program.commands.map((command) => command.name()).join(', ')
  const refuseUnknown = (): void => {
    const word = program.args.at(0)
    if (word !== undefined && !word.startsWith('-'))
      throw usageError(`There is no command "${word}".`, `The commands are ${names}.`)
  }
  return program
    .allowExcessArguments()
    .allowUnknownOption()
    .action(async (options: GlobalOptions) => {
      refuseUnknown()
      if (program.args.length > 0)
        throw usageError(`Unknown option "${program.args[0]}".`, 'See "taufit --help".')
      await openApp(options)
    })
}

function asInputError(error: unknown): InputError | null {
  if (!(error instanceof CommanderError)) return error instanceof InputError ? error : null
  const text =
    error.code === 'commander.help'
      ? 'There is no such command'
      : error.message.replace(/^error: /, '').replaceAll('\n', ' ')
  return usageError(
    `${text[0].toUpperCase()}${text.slice(1)}${/[.)]$/.test(text) ? '' : '.'}`,
    'Add --help for the usage.',
  )
}

async function main(): Promise<void> {
  ignoreBrokenPipes()
  const program = createProgram()
  try {
    await program.parseAsync()
  } catch (error) {
    // Help and the version end by throwing, too.
    if (error instanceof CommanderError && error.exitCode === 0) return
    const input = asInputError(error)
    const problems = input?.problems ?? [{ code: 'internal', cause: `Taufit failed: ${String(error)}` }]
    const isCancelled = isCancellation(error)
    const messages = summariseProblems(problems).map(explainFully)
    for (const [first, ...answers] of messages)
      for (const line of [isCancelled ? problems[0].cause : `Error: ${first}`, ...answers]) tell(line)
    if (!input) console.error(error)
    if (program.opts<GlobalOptions>().json) printJson({ error: messages.flat().join('\n'), problems })
    process.exitCode = isCancelled ? EXIT.cancelled : input ? EXIT.badInput : EXIT.fault
  }
}

void main()
