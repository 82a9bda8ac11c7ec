import { join } from 'node:path'
import { summariseTable } from '@shared/stock/summary'
import { inspectionView } from '@shared/views/data/inspection'
import type { Command } from 'commander'
import { addDataOptions, readData, type DataOptions } from '../data-options'
import { print, tell, tellNotices, withFlags } from '../output'
import { briefNotices } from '@shared/stock/messages'
import { withService } from '../session'
import { writeFiles } from '../write-files'

export function addInspect(program: Command): void {
  addDataOptions(program.command('inspect').description('show how files are read, and store nothing'))
    .optionsGroup('Output:')
    .option('--out <folder>', 'write the data as the model sees them, as long CSV tables')
    .action((path: string | undefined, _options, command: Command) =>
      withService<DataOptions & { out?: string }>(command, async (service, options) => {
        const { out, store, json } = options
        const { files, outcome } = await readData(service, path, options)
        const { stock, parts, notices, observations, peerTables } = outcome
        if (json) tellNotices(notices)
        if (out !== undefined) {
          const tables = peerTables().map(({ name, bytes }) => ({ name: join(out, name), bytes }))
          writeFiles(tables, { store, inputs: files })
          tell(`Wrote ${tables.map(({ name }) => name).join(', ')}`)
        }
        const { mortality, covariates } = stock
        const summary = {
          name: stock.name,
          catch: summariseTable(stock.catch),
          surveys: stock.surveys.map((survey) => ({
            name: survey.name,
            timing: survey.timing,
            biomass: survey.biomass,
            leftOut: survey.leftOut,
            ...summariseTable(survey),
          })),
          mortality:
            mortality === null || typeof mortality === 'number' ? mortality : summariseTable(mortality),
          biology: Object.fromEntries(
            Object.entries(stock.biology ?? {}).map(([name, table]) => [name, summariseTable(table)]),
          ),
          unreadable: stock.unreadable ?? [],
          configurations: stock.configurations?.map(({ file }) => file) ?? [],
          covariates: covariates?.series.map(({ name }) => name) ?? [],
          plusGroup: stock.plusGroup,
          observations,
          parts,
          notices: briefNotices(notices),
        }
        print(options, summary, () => inspectionView({ ...outcome, notices: withFlags(notices) }))
      }),
    )
}
