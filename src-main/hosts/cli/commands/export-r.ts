import { extname, join } from 'node:path'
import { refuseStoreFile } from '@main/service'
import type { SourceFile } from '@shared/stock/loading'
import type { Command } from 'commander'
import { print } from '../output'
import { withService } from '../session'
import { wholeNumber } from '../values'
import { refuseToReplace, writeFiles } from '../write-files'

/**
 * Lists the zip's files under `folder`. Refuses to replace one that differs, which may be a script that the user
 * has edited.
 */
async function unpackInto(folder: string, zip: Uint8Array): Promise<SourceFile[]> {
  const { unzipSync } = await import('fflate')
  return Object.entries(unzipSync(zip)).map(([entry, bytes]) => {
    const name = join(folder, entry)
    refuseStoreFile(name)
    refuseToReplace({ name, bytes })
    return { name, bytes }
  })
}

export function addExportR(program: Command): void {
  program
    .command('export-r')
    .description('write a fit as data, a TMB template and an R script that reproduces it')
    .argument('<id>', 'a fit from "taufit runs"', wholeNumber(1))
    .requiredOption('--out <folder>', 'where to write: a folder, or a .zip file')
    .action((id: number, _options, command: Command) =>
      withService<{ out: string }>(command, async (service, options) => {
        const { out, store } = options
        const bytes = Buffer.from(
          (await service.call('r.export', { target: { runId: id } })).base64,
          'base64',
        )
        const isZip = extname(out).toLowerCase() === '.zip'
        writeFiles(isZip ? [{ name: out, bytes }] : await unpackInto(out, bytes), { store })
        print(options, { id, out }, () => `Wrote ${out}. Run "Rscript reproduce.R" in it.`)
      }),
    )
}
