import { extname } from 'node:path'
import { refuseStoreFile } from '@main/service'
import { Option, type Command } from 'commander'
import { appendToRun } from '../analyses'
import { addAssumptionOptions, assume, type AssumptionOptions } from '../assumption-options'
import { print } from '../output'
import { printRun } from '../run-output'
import { withService } from '../session'
import { wholeNumber, workersOption } from '../values'
import { refuseToReplace, writeFiles } from '../write-files'

const ID = ['<id>', 'a state-space fit from "taufit runs"'] as const

export function addConsequences(program: Command): void {
  const command = program
    .command('consequences')
    .description('add the consequences to a stored fit, or change what they assume')
    .argument(...ID, wholeNumber(1))
    .addOption(workersOption())
  addAssumptionOptions(command).action((id: number) =>
    withService<AssumptionOptions & { workers?: number }>(command, async (service, options) => {
      // This also refuses a run of another kind or family.
      await service.call('fits.assume', { target: { runId: id }, assumptions: {} })
      await assume(service, id, options)
      await appendToRun(service, id, ['consequences'], { workers: options.workers })
      printRun(options, await service.call('runs.get', { id }))
    }),
  )
}

export function addExportM(program: Command): void {
  const of = new Option('--of <model>', 'the run’s own model, or the accepted assessment with varying M')
  program
    .command('export-m')
    .description('write a fit’s natural mortality by year and age, for SAM or an MSE')
    .argument(...ID, wholeNumber(1))
    .requiredOption('--out <file>', 'a .csv file; any other name gives a Lowestoft file, as nm.dat')
    .addOption(of.choices(['run', 'varying']).default('run'))
    .action((id: number, _options, command: Command) =>
      withService<{ out: string; of: 'run' | 'varying' }>(command, async (service, options) => {
        const { out, store, of: model } = options
        const format = extname(out).toLowerCase() === '.csv' ? 'csv' : 'lowestoft'
        const { base64 } = await service.call('fits.exportMortality', {
          target: { runId: id },
          model,
          format,
        })
        const bytes = Buffer.from(base64, 'base64')
        refuseStoreFile(out)
        refuseToReplace({ name: out, bytes })
        writeFiles([{ name: out, bytes }], { store })
        print(options, { id, out }, () => `Wrote ${out}.`)
      }),
    )
}
