import type { Command } from 'commander'
import { print } from '../output'
import { withService } from '../session'
import { wholeNumber } from '../values'
import { refuseToReplace, writeFiles } from '../write-files'

export function addExportSam(program: Command): void {
  program
    .command('export-sam')
    .description("write a state-space fit's structure as a SAM configuration")
    .argument('<id>', 'a fit from "taufit runs"', wholeNumber(1))
    .requiredOption('--out <file>', 'where to write')
    .action((id: number, _options, command: Command) =>
      withService<{ out: string }>(command, async (service, options) => {
        const { out, store } = options
        const { base64 } = await service.call('r.samConfiguration', { target: { runId: id } })
        const file = { name: out, bytes: Buffer.from(base64, 'base64') }
        // The file that is there may be the working group's own.
        refuseToReplace(file)
        writeFiles([file], { store })
        print(options, { id, out }, () => `Wrote ${out}.`)
      }),
    )
}
