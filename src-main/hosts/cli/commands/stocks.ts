/** Stored stocks: listing them, and moving them in and out of the store. */
import { basename, extname } from 'node:path'
import { counted } from '@shared/numbers'
import { PROJECT_LIMITS } from '@shared/stock/limits'
import { tableView } from '@shared/views/nodes'
import { Option, type Command } from 'commander'
import { print } from '../output'
import { withService } from '../session'
import { readWhole, usageError, wholeNumber } from '../values'
import { streamFile, writeFiles } from '../write-files'

interface ExportOptions {
  out: string
  format: 'project' | 'csv' | 'lowestoft'
}

function addList(program: Command): void {
  program
    .command('stocks')
    .description('list the stored stocks, or bring back one or an older version of it')
    .argument('[id]', 'a stock', wholeNumber(1))
    .option('--revert <version>', 'make a copy of this older version the newest', wholeNumber(1))
    .option('--reread', 'read its stored files again, for weights, maturity and a SAM configuration')
    .option('--restore', 'undo its deletion')
    .action((chosen: number | undefined, _options, command: Command) =>
      withService<{ revert?: number; restore?: boolean; reread?: boolean }>(
        command,
        async (service, options) => {
          const { revert, restore, reread } = options
          if ((chosen === undefined) !== ((revert ?? restore ?? reread) === undefined))
            throw usageError(
              'Give the ID of a stock together with --revert, --reread or --restore, or neither.',
            )
          if (chosen && restore) await service.call('stocks.restore', { id: chosen })
          if (chosen && revert) await service.call('stocks.revert', { id: chosen, version: revert })
          if (chosen && reread) await service.call('stocks.reread', { id: chosen })
          const stocks = await service.call('stocks.list', {})
          const rows = stocks.map(({ id, version, name, simulated }) => [
            id,
            version,
            simulated ? `${name} (simulated data)` : name,
          ])
          print(options, stocks, () =>
            rows.length > 0 ? tableView(['ID', 'Version', 'Name'], rows) : 'No stocks yet.',
          )
        },
      ),
    )
}

function addExport(program: Command): void {
  program
    .command('export')
    .description("write a stored stock's data, or the stock with its runs as a project file")
    .argument('<stock>', 'an ID from "taufit stocks"', wholeNumber(1))
    .requiredOption('--out <file>', 'where to write: .taufit for a project, .zip for data')
    .addOption(
      new Option('--format <format>', 'what to write')
        .choices(['project', 'csv', 'lowestoft'])
        .default('project'),
    )
    .action((id: number, _options, command: Command) =>
      withService<ExportOptions>(command, async (service, options) => {
        const { out, format, store } = options
        const file = await (format === 'project'
          ? service.project(id)
          : service.call('stocks.export', { id, format }))
        const extension = extname(file.name)
        if (extname(out).toLowerCase() !== extension) {
          throw usageError(
            `With --format ${format}, --out must end in ${extension}.`,
            'The formats are project, csv and lowestoft.',
          )
        }
        if ('chunks' in file) await streamFile(out, file, { store })
        else writeFiles([{ name: out, bytes: Buffer.from(file.base64, 'base64') }], { store })
        print(options, { id, out, format }, () => `Wrote ${out}`)
      }),
    )
}

function addImport(program: Command): void {
  program
    .command('import')
    .description("add a project file's stock and runs to the store")
    .argument('<file>', 'a project file from "taufit export"')
    .action((path: string, _options, command: Command) =>
      withService(command, async (service, options) => {
        const file = { name: basename(path), bytes: readWhole(path, PROJECT_LIMITS.bytes) }
        const stock = await service.importProject(file)
        const { total } = await service.call('runs.list', { stockId: stock.id, limit: 1 })
        print(
          options,
          stock,
          () => `Imported "${stock.name}" as stock ${stock.id}, with ${counted(total, 'run')}.`,
        )
      }),
    )
}

export function addStocks(program: Command): void {
  for (const add of [addList, addExport, addImport]) add(program)
}
