/** The one implementation of the API. Readers, writers and drawing load on first use, so commands start fast. */
import { AnalysisJobs } from '@main/jobs/analysis-jobs'
import { FitJobs } from '@main/jobs/fit-jobs'
import { StudyTimer } from '@main/jobs/study-timer'
import { Store } from '@main/store'
import { defaultStorePath } from '@main/store/location'
import { guardStore } from '@main/store/own-files'
import { callSchemas, type Api, type CallName, type Reply } from '@shared/api'
import { parseWith } from '@shared/parse'
import type { StockSummary } from '@shared/results/runs'
import type { LoadChoices, SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { availableParallelism } from 'node:os'
import { resolve } from 'node:path'
import { appVersion } from './app'
import { batchHandlers } from './batches'
import { clusterOf, type Cluster } from './cluster'
import type { Context, Handlers } from './context'
import { Events } from './events'
import { exampleHandlers } from './examples'
import { fitHandlers } from './fits'
import { inspect, type Inspection } from './loading'
import { planHandlers } from './plans'
import { problemsOf } from './problems'
import { importProject, projectFile, projectHandlers } from './projects'
import { benchmarkHandlers } from './benchmarks'
import { rExportHandlers } from './r-export'
import { cancelRecordJob } from './record-jobs'
import { replicatesFile, reportHandlers } from './reports'
import { runHandlers } from './runs'
import { stockHandlers } from './stocks'
import { streamed, type StreamedFile } from './streamed-file'
import { studyHandlers } from './studies'
import { splitWaitId, Waits } from './waits'

export { MAX_SHARDS } from '@main/jobs/cluster/plan-file'
export { decodeText } from '@shared/stock/decode-text'
export { isStoreFile, refuseStoreFile } from '@main/store/own-files'
export type { Shard } from '@main/jobs/replicate-ranges'
export type { StudyPlan } from '@main/store/studies'
export { appVersion, resourcePath } from './app'
export { problemsOf }
export type { TestRun, TestRunInput } from './test-problems'
export { defaultStorePath, type StreamedFile, type Inspection }

export interface Service extends Api {
  /** `call` for untrusted input. It never rejects. */
  reply(name: string, input: unknown): Promise<Reply>
  /** Reads files and applies the data rules, without touching the store. */
  inspect(files: SourceFile[], choices: LoadChoices): Promise<Inspection>
  /** Says that a fit will follow, so that its thread can start while the files are read. */
  expectFit(): void
  /** Studies in parts. They work on paths, so only the command line offers them. */
  cluster: Cluster
  /** The studies, plans, benchmarks and batches that this service is running, not counting those of other processes. */
  ownWork(): { studies: number[]; records: number[] }
  /** A study's replicates as CSV, which may be too long for one reply. */
  replicates(id: number, waitId?: string): Promise<StreamedFile>
  /** The file of `projects.export`, without holding it in memory. */
  project(stockId: number, waitId?: string): Promise<StreamedFile>
  /** As `projects.import`, for a host that has the bytes: base64 would hold them three times more. */
  importProject(file: SourceFile): Promise<StockSummary>
  /** Cancels the studies that it is running, keeping their results so far. */
  close(): Promise<void>
}

export interface ServiceOptions {
  store?: string
  /** A script to run in place of the engine's worker. */
  workerPath?: string
}

const handlers: Handlers = {
  'app.info': (_, { storePath }) => ({
    version: appVersion,
    store: storePath,
    workers: availableParallelism(),
  }),
  'waits.cancel': ({ id }, { waits }) => waits.cancel(id),
  ...exampleHandlers,
  ...stockHandlers,
  ...projectHandlers,
  ...fitHandlers,
  ...batchHandlers,
  ...studyHandlers,
  ...planHandlers,
  ...benchmarkHandlers,
  ...runHandlers,
  ...reportHandlers,
  ...rExportHandlers,
}

export { encodeSource } from './encoding'

export async function readPaths(paths: string[]): Promise<SourceFile[]> {
  return (await import('@main/formats')).readPaths(paths)
}

export async function sourceNames(paths: string[], count?: number): Promise<string[]> {
  return (await import('@main/formats')).sourceNames(paths, count)
}

export function loadTestProblems(): Promise<typeof import('./test-problems')> {
  return import('./test-problems')
}

export function openService({ store: path = defaultStorePath(), workerPath }: ServiceOptions = {}): Service {
  let store: Store | undefined
  let closing: Promise<void> | undefined
  guardStore(resolve(path))
  const events = new Events()
  const waits = new Waits((event) => events.emit(event))
  const context: Context = {
    storePath: resolve(path),
    store: () => {
      if (closing) throw new InputError({ code: 'closed', cause: 'Taufit is closing.' })
      if (!store) events.watch((store = new Store(context.storePath)))
      return store
    },
    events,
    waits,
    fitJobs: new FitJobs(workerPath),
    analysisJobs: new AnalysisJobs(workerPath),
    studyJobs: new Map(),
    studyTimer: new StudyTimer(workerPath),
    recordJobs: new Map(),
    workerPath,
  }

  async function dispatch(name: string, input: unknown): Promise<unknown> {
    if (!Object.hasOwn(callSchemas, name)) {
      throw new InputError({ code: 'unknown-call', cause: `There is no call named "${name}".` })
    }
    const handler = handlers[name as CallName] as (input: unknown, context: Context) => unknown
    const { waitId, rest } = splitWaitId(input)
    const parsed = parseWith(callSchemas[name as CallName], rest)
    const value = await waits.during(() => handler(parsed, context), waitId)
    events.check()
    return value
  }

  async function close(): Promise<void> {
    const studies = [...context.studyJobs.values()].map((job) => job.cancel())
    await Promise.all([
      ...studies,
      ...[...context.recordJobs.keys()].map((job) => cancelRecordJob({ job }, context)),
      context.studyTimer.close(),
      context.fitJobs.close(),
      context.analysisJobs.close(),
    ])
    waits.cancel()
    events.close()
    store?.close()
  }

  return {
    call: dispatch as Api['call'],
    reply: (name, input) => dispatch(name, input).then((value): Reply => ({ ok: true, value }), failure),
    subscribe: (listener) => events.subscribe(listener),
    inspect: (files, choices) => waits.during(() => inspect(files, choices)),
    expectFit: () => context.fitJobs.warm(),
    replicates: async (id, waitId) => streamed(await replicatesFile(context.store(), id), waits, waitId),
    project: async (id, waitId) => streamed(await projectFile(context.store(), id), waits, waitId),
    importProject: (file) => waits.during(() => importProject(context.store, file)),
    cluster: clusterOf(context),
    ownWork: () => ({ studies: [...context.studyJobs.keys()], records: [...context.recordJobs.keys()] }),
    close: () => (closing ??= close()),
  }
}

function failure(error: unknown): Reply {
  return { ok: false, problems: problemsOf(error) }
}
