import type { Service } from '@main/service'
import type { RunSummary } from '@shared/runs'
import type { StockSummary } from '@shared/results/runs'
import { describeVerdict, fault } from '@shared/runs/fit/view/verdict'
import { briefDoubts } from '@shared/runs/fit/view/warnings'
import { tableView } from '@shared/views/nodes'
import type { View } from '@shared/views/tree'
import { Option, type Command } from 'commander'
import { print } from '../output'
import { printRun } from '../run-output'
import { withService, type GlobalOptions } from '../session'
import { runName, usageError, wholeNumber } from '../values'

interface RunsOptions extends GlobalOptions {
  search?: string
  limit?: number
  rename?: string
  annotate?: string
  delete?: boolean
  restore?: boolean
  deleted?: boolean
}

const CHANGES = ['rename', 'annotate', 'delete', 'restore'] as const

const toMinute = (time: string): string => time.slice(0, 16).replace('T', ' ')

function describeEstimate({ estimate, verdict, outdated }: RunSummary): string {
  if (!estimate || !verdict) return ''
  const reason = fault(estimate)
  const doubts = [
    reason && `the fit ${reason}`,
    verdict.provisional && 'provisional',
    ...briefDoubts(estimate.warnings),
    outdated && 'older data',
  ].filter(Boolean)
  return describeVerdict(verdict, estimate) + (doubts.length > 0 ? ` (${doubts.join('; ')})` : '')
}

function listView(runs: RunSummary[], stocks: StockSummary[]): View {
  const stockNames = new Map<number | null, string>(stocks.map(({ id, name }) => [id, name]))
  return tableView(
    ['ID', 'Kind', 'Status', 'Made (UTC)', 'Verdict', 'Stock', 'Name'],
    runs.map((run) => [
      run.id,
      run.estimate?.family ? `${run.estimate.family} ${run.kind}` : run.kind,
      run.status,
      toMinute(run.createdAt),
      describeEstimate(run),
      stockNames.get(run.stockId) ?? '',
      run.name,
    ]),
    runs.some(({ estimate }) => estimate?.family) ? ['Verdict', 'Stock', 'Name'] : [],
  )
}

async function list(service: Service, options: RunsOptions): Promise<void> {
  const change = CHANGES.find((name) => options[name] !== undefined)
  if (change) throw usageError(`--${change} needs the ID of a run.`, 'List them with "taufit runs".')
  const { search, limit = Number.MAX_SAFE_INTEGER } = options
  if (options.deleted) {
    const items = await service.call('runs.deleted', { limit })
    const rows = items.map(({ id, kind, deletedAt, stock, name }) => [
      id,
      kind,
      toMinute(deletedAt),
      stock ?? '',
      name,
    ])
    const titles = ['ID', 'Kind', 'Deleted (UTC)', 'Stock', 'Name']
    print(options, items, () => (rows.length > 0 ? tableView(titles, rows) : 'Nothing has been deleted.'))
    return
  }
  const { runs } = await service.call('runs.list', { search, limit })
  const stocks = await service.call('stocks.list', {})
  const none =
    search === undefined ? 'No runs yet. Make one with "taufit fit" or "taufit study".' : 'No run matches.'
  print(options, runs, () => (runs.length > 0 ? listView(runs, stocks) : none))
}

async function showOrChange(service: Service, id: number, options: RunsOptions): Promise<void> {
  const { rename: name, annotate: notes } = options
  if ((options.search ?? options.limit ?? options.deleted) !== undefined)
    throw usageError('--search, --limit and --deleted are for the list, and take no ID.')
  if (options.delete) {
    await service.call('runs.delete', { id })
    print(
      options,
      { id, deleted: true },
      () => `Deleted run ${id}. Undo it with "taufit runs ${id} --restore".`,
    )
  } else if (options.restore) {
    await service.call('runs.restore', { id })
    print(options, { id, deleted: false }, () => `Restored run ${id}.`)
  } else if ((name ?? notes) !== undefined) {
    const run = await service.call('runs.update', { id, name, notes })
    print(options, run, () => `Updated run ${id}, "${run.name}".`)
  } else {
    printRun(options, await service.call('runs.get', { id }))
  }
}

export function addRuns(program: Command): void {
  program
    .command('runs')
    .description('list the runs, newest first, or show or change one')
    .argument('[id]', 'a run', wholeNumber(1))
    .option('--search <text>', 'list the runs with this in their name, notes or stock name')
    .option('--limit <n>', 'list no more than this many', wholeNumber(1))
    .addOption(new Option('--deleted', 'list the deleted runs and stocks').conflicts('search'))
    .option('--rename <name>', 'rename the run', runName)
    .option('--annotate <text>', "replace the run's notes")
    .addOption(new Option('--delete', 'delete the run').conflicts(['rename', 'annotate', 'restore']))
    .addOption(new Option('--restore', 'undo its deletion').conflicts(['rename', 'annotate']))
    .action((id: number | undefined, _options, command: Command) =>
      withService<RunsOptions>(command, (service, options) =>
        id === undefined ? list(service, options) : showOrChange(service, id, options),
      ),
    )
}
