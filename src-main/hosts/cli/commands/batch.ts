import { problemsOf, type Service } from '@main/service'
import type { CallInput } from '@shared/api'
import { counted, timeLeft } from '@shared/numbers'
import {
  failuresOf,
  MAX_BATCH,
  problemsOfMember,
  type BatchRow,
  type BatchMember,
  type BatchProgress,
} from '@shared/runs/batch/schema'
import type { ModelChoices } from '@shared/settings/model'
import { isCancellation } from '@shared/results/wait'
import { InputError, partsOfAnswer, summariseProblems } from '@shared/stock/messages'
import type { Command } from 'commander'
import { analysisOptions } from '../analyses'
import { pathBeside } from '../answer-flags'
import { givenAssumptions } from '../assumption-options'
import { addDataFlags } from '../data-options'
import { endOf } from '../follow-job'
import { EXIT, explain, explainFully, printNarrow, tell } from '../output'
import { withService, type GlobalOptions } from '../session'
import { withStatus } from '../status-line'
import { chooseStock, discardIfUnused } from '../stock-options'
import { collect, once, runIds, usageError, wholeNumber } from '../values'
import { addFitOptions, readFitFlags, type FitFlags, type FitPlan } from './fit'
import { EXTENSIONS, formatOf, writeReport } from './report'

interface BatchFlags extends Omit<FitFlags, 'stock' | 'example'>, GlobalOptions {
  stock?: number[]
  example?: string[]
  workers?: number
  out?: string
}

/** A path, a stored stock or an example. */
interface Source {
  path?: string
  stock?: number
  example?: string
  /** The flags that pick one of several stocks in the path. */
  pick?: Pick<BatchFlags, 'role' | 'stockName'>
}

interface Entry extends Source {
  name: string
  isNew: boolean
  model?: ModelChoices
  /** Its `stockId` is 0 if it could not be read. */
  member: BatchMember
}

function sourcesOf(paths: string[], options: BatchFlags): Source[] {
  const sources: Source[] = [
    ...paths.map((path) => ({ path })),
    ...(options.stock ?? []).map((stock) => ({ stock })),
    ...(options.example ?? []).map((example) => ({ example })),
  ]
  if (sources.length === 0 || sources.length > MAX_BATCH)
    throw usageError(`Give from 1 to ${MAX_BATCH} stocks.`, 'Each is a folder or a file that holds it whole.')
  if (sources.length > 1 && (options.catch ?? options.stockName) !== undefined)
    throw usageError('--catch and --stock-name are for one stock, and would apply to them all.')
  return sources
}

async function readEntry(
  service: Service,
  source: Source,
  options: BatchFlags,
  plan: FitPlan,
): Promise<Entry> {
  const { path, stock, example, pick } = source
  const name = pick?.stockName ?? path ?? example ?? `Stock ${String(stock)}`
  const entry: Entry = { ...source, name, isNew: false, member: { stockId: 0, isDone: false, gaps: [] } }
  try {
    const { family } = plan.settings.model
    const { stockId, isNew } = await chooseStock(service, path, {
      ...options,
      ...pick,
      stock,
      example,
      family,
    })
    entry.member.stockId = stockId
    entry.isNew = isNew
    entry.name = (await service.call('stocks.get', { id: stockId })).stock.name
    entry.model = await plan.modelFor(service, stockId)
  } catch (error) {
    if (isCancellation(error)) throw error
    entry.member.problems = problemsOf(error)
  }
  return entry
}

/** The stocks that a path turned out to hold, if it was refused for holding several. */
function stocksIn(
  { path, pick, member }: Entry,
  { role = [], stockName, catch: catches }: BatchFlags,
): Source[] {
  const question = member.problems?.find(({ code }) => code === 'several-stocks')?.question
  if (!question || path === undefined || pick || (stockName ?? catches) !== undefined) return []
  return question.answers.flatMap((answer): Source[] => {
    const { stock, value } = answer
    if (!stock) return []
    if (stock.folder !== undefined) return [{ path: pathBeside(path, stock.folder) }]
    const roles = partsOfAnswer(question, answer).map((id) => `${id}=${value}`)
    return [{ path, pick: { role: [...role, ...roles], stockName: stock.name } }]
  })
}

async function readEntries(
  service: Service,
  sources: Source[],
  options: BatchFlags,
  plan: FitPlan,
  onNext: () => void,
): Promise<Entry[]> {
  const entries: Entry[] = []
  for (const source of sources) {
    onNext()
    const entry = await readEntry(service, source, options, plan)
    const inside = stocksIn(entry, options).filter(({ path, pick }) => pick ?? path !== source.path)
    const isTooMany = entries.length + inside.length > MAX_BATCH
    entries.push(
      ...(inside.length > 0 && !isTooMany
        ? await readEntries(service, inside, options, plan, onNext)
        : [entry]),
    )
  }
  return entries
}

/** Fits those that were read, and gives each its outcome. False if Ctrl-C cancelled it. */
async function fitEntries(
  service: Service,
  entries: Entry[],
  { profile = true, name, workers, ...options }: BatchFlags,
  { settings, analyses }: FitPlan,
): Promise<boolean> {
  const read = entries.filter(({ member }) => !member.problems)
  if (read.length === 0) return true
  const request: CallInput<'batches.start'> = {
    stocks: read.map(({ member, model }) => ({ stockId: member.stockId, model })),
    analyses: analyses.map((one) => ({ name: one, options: analysisOptions(one, options) })),
    assumptions: givenAssumptions(options),
    ...{ settings, profile, name, workers },
  }
  const { members, status } = await endOf<BatchProgress>(service, {
    start: () => service.call('batches.start', request),
    cancel: (job) => service.call('batches.cancel', { job }),
    progressIn: (event) => (event.type === 'batch-progress' ? event.batch : undefined),
    describe: ({ members: all, secondsLeft }) =>
      [
        `${all.filter(({ isDone }) => isDone).length} of ${counted(all.length, 'stock')}`,
        timeLeft(secondsLeft),
      ]
        .filter(Boolean)
        .join(', '),
  })
  for (const [index, entry] of read.entries()) entry.member = members[index]
  return status === 'done'
}

function entryJson({ path, name, member }: Entry, rows: BatchRow[]): object {
  const start = { path: path ?? null, stock: name }
  const row = rows.find(({ id }) => id === member.runId)
  if (!row) {
    const problems = problemsOfMember(member)
    return { ...start, error: summariseProblems(problems).flatMap(explainFully).join('\n'), problems }
  }
  const gaps = member.gaps.flatMap(({ problems }) => problems)
  const warnings = [...row.warnings, ...gaps.map((gap) => ({ code: gap.code, message: explain(gap) }))]
  return { ...start, ...row, warnings }
}

/** The gravest that any stock would give by itself. */
function exitCodeOf(members: BatchMember[], rows: BatchRow[]): number | undefined {
  const refusals = members.flatMap(({ problems = [] }) => problems)
  const gaps = members.flatMap((member) => member.gaps.flatMap(({ problems }) => problems))
  if ([...refusals, ...gaps].some(({ code }) => code === 'internal')) return EXIT.fault
  if (refusals.length > 0) return EXIT.badInput
  return rows.some(({ status }) => status === 'not-converged') ? EXIT.notConverged : undefined
}

async function runBatch(service: Service, paths: string[], options: BatchFlags): Promise<void> {
  const { out, json, store } = options
  const sources = sourcesOf(paths, options)
  const plan = readFitFlags(options)
  if (out !== undefined) formatOf(out)
  const entries = await withStatus('Reading', (line) => {
    let count = 0
    return readEntries(service, sources, options, plan, () => (line.text = `Reading stock ${++count}`))
  })
  const isWhole = await fitEntries(service, entries, options, plan)
  for (const { isNew, member } of entries) if (isNew) await discardIfUnused(service, member.stockId)

  const members = entries.map(({ member }) => member)
  const ids = members.flatMap(({ runId }) => runId ?? [])
  const failures = entries.flatMap(({ member, name }) => failuresOf(member, name, explain))
  const rows = await service.call('batches.rows', { ids })
  process.exitCode = isWhole ? exitCodeOf(members, rows) : EXIT.cancelled
  if (!isWhole) tell('Cancelled. The runs that were made are kept, with the analyses that had ended.')
  // The text output shows these itself.
  if (json) for (const { stock, reason } of failures) tell(`Warning: ${stock}: ${reason}`)
  if (out !== undefined && isWhole) {
    try {
      await writeReport(service, ids, out, { store, byStock: true, failures })
      tell(`Wrote ${out}`)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      for (const problem of error.problems) tell(`Error: No report: ${explain(problem)}`)
      process.exitCode = isCancellation(error) ? EXIT.cancelled : EXIT.badInput
    }
  }
  const view = await service.call('batches.view', { ids, failures })
  printNarrow(options, { stocks: entries.map((entry) => entryJson(entry, rows)) }, () => view)
}

export function addBatch(program: Command): void {
  const batch = program
    .command('batch')
    .description('fit many stocks with one model, keep each run, and sum them up')
    .argument(
      '[paths...]',
      'each a folder of one stock or several, a zip, R file, workbook, Lowestoft index or ASAP3 file',
    )
    .option('--stock <id>', 'a stored stock; repeat for more', runIds)
    .option('--example <id>', 'a simulated example; repeat for more', collect)
    .option('--workers <n>', 'threads to use (default: one for each core)', wholeNumber(1))
    .option('--out <file>', `also write the report: ${EXTENSIONS}`, once)
  addFitOptions(addDataFlags(batch))
    .option('--no-profile', 'leave out the profile, which a batch otherwise adds for its interval')
    .action((paths: string[], _options, command: Command) =>
      withService<BatchFlags>(command, (service, options) => runBatch(service, paths, options)),
    )
}
