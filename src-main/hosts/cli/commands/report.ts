import { basename, extname } from 'node:path'
import type { Service } from '@main/service'
import { renderReport, type ReportSubject } from '@shared/api'
import {
  FIGURE_FORMATS,
  REPORT_FORMATS,
  type FigureFormat,
  type Outline,
  type ReportFormat,
} from '@shared/report/formats'
import type { BatchFailure } from '@shared/runs/batch/schema'
import { tableView } from '@shared/views/nodes'
import { Option, type Command } from 'commander'
import { print, tell } from '../output'
import { withService, type GlobalOptions } from '../session'
import { once, runIds, usageError } from '../values'
import { refuseToOverwrite, statOf, streamFile, writeFiles } from '../write-files'

interface ReportOptions extends GlobalOptions {
  out?: string
  sections?: string
  appendix?: boolean
  table?: string
  figure?: string
  list?: boolean
  byStock?: boolean
  /** Of the batch that has just made these runs. */
  failures?: BatchFailure[]
}

type Format = ReportFormat | FigureFormat

const FORMATS = [...REPORT_FORMATS, ...FIGURE_FORMATS]
export const EXTENSIONS = FORMATS.map((format) => `.${format}`).join(', ')

export function formatOf(out: string): Format {
  const extension = extname(out).slice(1).toLowerCase()
  const format = FORMATS.find((one) => one === (extension === 'htm' ? 'html' : extension))
  if (format) return format
  throw usageError(`"${out}" does not end in an extension for a report.`, `Use one of ${EXTENSIONS}.`)
}

export const BY_STOCK_HELP = 'sum fits up as a batch does, with a row for each'

function subjectOf(ids: number[], { byStock, failures }: ReportOptions): ReportSubject {
  if (byStock) return { batch: { ids, failures } }
  return ids.length > 1 ? { ids } : { id: ids[0] }
}

/**
 * Refuses to write over one of the runs' data files. Those may have any extension, and the store knows only their
 * names.
 */
async function protectInputs(service: Service, ids: number[], out: string): Promise<void> {
  if (!statOf(out)) return
  for (const id of ids) {
    // A run that has been deleted is for the report itself to refuse, or to leave out.
    const run = await service.call('runs.get', { id }).catch(() => undefined)
    const inputs = run?.kind === 'fit' ? run.data.parts.filter(({ role }) => role !== 'ignore') : []
    if (inputs.some(({ file }) => basename(file) === basename(out))) refuseToOverwrite(out, 'an input file')
  }
}

/** Writes the report of one run, or the comparison of several. */
export async function writeReport(
  service: Service,
  ids: number[],
  out: string,
  options: ReportOptions,
): Promise<Format> {
  const format = formatOf(out)
  const { appendix, store } = options
  const subject = subjectOf(ids, options)
  const sections = options.sections?.split(',').map((id) => id.trim())
  await protectInputs(service, ids, out)
  let { table, figure } = options

  if (format === 'csv' && table === undefined && figure === undefined && sections === undefined) {
    if ((await service.call('reports.outline', subject)).hasReplicates) table = 'replicates'
  }
  if (table === 'replicates') {
    if (format !== 'csv' || ids.length > 1) throw usageError('Replicates are written for one study, as .csv.')
    await streamFile(out, await service.replicates(ids[0]), { store })
    return format
  }
  if ((format === 'svg' || format === 'png') && figure === undefined) {
    if (sections)
      throw usageError(`A .${format} file holds one figure.`, 'Choose it with --figure; --list shows them.')
    figure = (await service.call('reports.outline', subject)).figures.at(0)?.id
    if (figure) tell(`This is the figure "${figure}". Choose another with --figure; --list shows them.`)
  }

  const request = { format, sections, appendix, table: table === 'all' ? undefined : table, figure }
  const { base64 } = await renderReport(service, subject, request)
  writeFiles([{ name: out, bytes: Buffer.from(base64, 'base64') }], { store })
  return format
}

function printOutline(options: GlobalOptions, outline: Outline): void {
  const replicates = outline.hasReplicates
    ? [{ id: 'replicates', title: 'Every fit of the study (.csv only)' }]
    : []
  const rows = Object.entries({
    '--sections': outline.sections,
    '--table': [...outline.tables, ...replicates],
    '--figure': outline.figures,
  }).flatMap(([flag, entries]) => entries.map(({ id, title }) => [flag, id, title]))
  print(options, outline, () => tableView(['Flag', 'ID', 'Title'], rows))
}

export function addReport(program: Command): void {
  program
    .command('report')
    .description('write a run as a report, or its tables or figures')
    .argument('<ids...>', 'a run, or several to compare', runIds)
    .option('--out <file>', `where to write: ${EXTENSIONS}`, once)
    .option('--sections <ids>', 'only these sections, split by commas', once)
    .option('--by-stock', BY_STOCK_HELP)
    .option('--no-appendix', 'leave out the long look-up tables')
    .addOption(
      new Option(
        '--table <id>',
        'only this table, as .csv, .xlsx or .tex; or "all", or a study’s "replicates"',
      )
        .argParser(once)
        .conflicts('sections'),
    )
    .addOption(
      new Option('--figure <id>', 'only this figure, as .svg or .png')
        .argParser(once)
        .conflicts(['sections', 'table']),
    )
    .addOption(new Option('--list', 'list its sections, tables and figures').conflicts('out'))
    .action((ids: number[], _options, command: Command) =>
      withService<ReportOptions>(command, async (service, options) => {
        const { out, list } = options
        if (list) {
          printOutline(options, await service.call('reports.outline', subjectOf(ids, options)))
          return
        }
        if (out === undefined) throw usageError('A report needs --out FILE.', `It may end in ${EXTENSIONS}.`)
        const format = await writeReport(service, ids, out, options)
        print(
          options,
          { ...(options.byStock ? { ids } : subjectOf(ids, options)), out, format },
          () => `Wrote ${out}`,
        )
      }),
    )
}
