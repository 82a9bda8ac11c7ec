/** The one contract between the service and whatever shows it. Every value in it is plain JSON. */
import type { EarlyAnswer } from './results/calibration'
import type { JobProgress } from './results/job'
import type { WaitProgress } from './results/wait'
import { batchSchema, MAX_BATCH, type BatchProgress, type BatchRow } from './runs/batch/schema'
import type { BenchmarkCatalogue } from './runs/benchmark/schema'
import { FIGURE_FORMATS, REPORT_FORMATS, type Outline } from './report/formats'
import {
  ANALYSIS_NAMES,
  type Fit,
  type FitRun,
  type AnalysisName,
  type PostFitAnalyses,
} from './runs/fit/schema'
import type { Run, RunSummary, DeletedItem } from './runs'
import type { StockSummary, StockVersion, DraftSummary } from './results/runs'
import type { StudyRun, Replicate, StudyEstimate } from './runs/study/schema'
import { z } from './schema'
import { assumptionsSchema, type Assumptions } from './settings/assumptions'
import { CALIBRATION_REPLICATES, fitSettingsSchema } from './settings/fit'
import { modelChoicesSchema } from './settings/model'
import { planDesignSchema, planChoicesSchema } from './settings/plan'
import { likelihoodSettingsSchema, benchmarkSettingsSchema, testSourceSchema } from './settings/benchmark'
import { studyDesignSchema } from './settings/study'
import { loadChoicesSchema, type LoadOutcome, type RawSheet } from './stock/loading'
import type { Configuration } from './stock/stock'
import type { Problem } from './stock/messages'
import type { View } from './views/tree'

const id = z.int().min(1)
const nothing = z.strictObject({})
const file = z.strictObject({
  name: z.string().min(1),
  base64: z.string(),
  unreadSize: z.int().min(0).optional(),
})
const files = z.array(file)
const name = z.string().trim().min(1).max(200)
const stockVersion = z.strictObject({ id, version: id.optional() })
const studyCell = z.strictObject({ id, scenario: id.default(1), estimator: id.default(1) })

/** With the `draftId` of the draft that the caller shows, the call is refused if that has been replaced. */
const draft = z.strictObject({ stockId: id, draftId: z.string().optional() })
const target = z.union([draft, z.strictObject({ runId: id })])
const analysis = z.strictObject({ target, seed: z.int().min(0).optional(), workers: id.optional() })

/** A stock's draft, or a run. */
export type FitTarget = z.infer<typeof target>

/** The call that makes each post-fit analysis, and the words for it. */
export const ANALYSES = {
  rivals: { call: 'fits.rivals', verb: 'Fit the rivals', doing: 'Fitting rivals' },
  consequences: { call: 'fits.consequences', verb: 'Work out the consequences', doing: 'Comparing' },
  calibration: { call: 'fits.calibrate', verb: 'Calibrate', doing: 'Calibrating' },
  checks: { call: 'fits.check', verb: 'Run the checks', doing: 'Checking' },
} as const

/** What an analysis is doing until it has a share to tell. */
export const FIRST_STAGE = 'first fits'

export const MAX_COMPARED = 16
const compared = z.array(id).min(2).max(MAX_COMPARED)

/** A run, a stock's draft, a comparison or a batch. */
const reportSubject = z.union([
  z.strictObject({ id }),
  z.strictObject({ stockId: id }),
  z.strictObject({ ids: compared }),
  z.strictObject({ batch: batchSchema }),
])
export type ReportSubject = z.input<typeof reportSubject>

/** Sections, tables and figures go by the ids of `reports.outline`. By default it holds them all. */
const reportRequest = z.strictObject({
  format: z.enum([...REPORT_FORMATS, ...FIGURE_FORMATS]).default('html'),
  sections: z.array(z.string()).optional(),
  appendix: z.boolean().optional(),
  table: z.string().optional(),
  figure: z.string().optional(),
})

export type EncodedFile = z.infer<typeof file>

export const callSchemas = {
  'app.info': nothing,
  /** Stops the call whose `waitId` this is, which then fails with the code `cancelled` and saves nothing. */
  'waits.cancel': z.strictObject({ id: z.string() }),
  'examples.list': nothing,
  /** Stores the example as a stock, or returns the copy that is already there. */
  'examples.open': z.strictObject({ id: z.string() }),

  /** Reads files without storing anything. With `stockId`, they are added to that stock's own. */
  'files.preview': z.strictObject({ stockId: id.optional(), files, choices: loadChoicesSchema }),
  /** One file's fields, from those given or from a stored stock. */
  'files.raw': z.strictObject({ stock: stockVersion.optional(), files, name: z.string() }),
  /** A SAM configuration as text, also from an R file, in which `object` may name it. */
  'files.configuration': z.strictObject({ file, object: z.string().optional() }),

  'stocks.list': nothing,
  'stocks.create': z.strictObject({ files, choices: loadChoicesSchema }),
  'stocks.get': stockVersion,
  /** Makes a new version from the stock's files, any `files` added or replaced by name, and these choices. */
  'stocks.revise': z.strictObject({
    id,
    /** The version that the choices were made on. It is refused if a newer one has been saved since. */
    version: id.optional(),
    files,
    choices: loadChoicesSchema,
  }),
  /** What the state-space model would gain if the newest version's own files were read again. */
  'stocks.gains': z.strictObject({ id }),
  /** Reads the stock's own files again with its own choices, as a new version if anything changes. */
  'stocks.reread': stockVersion,
  /** Makes a copy of an older version the newest. */
  'stocks.revert': z.strictObject({ id, version: id }),
  'stocks.rename': z.strictObject({ id, name }),
  /** Deletes the stock with its runs, until restored. */
  'stocks.delete': z.strictObject({ id }),
  'stocks.restore': z.strictObject({ id }),
  /** The data as a zip of long CSV or Lowestoft files. */
  'stocks.export': stockVersion.extend({ format: z.enum(['csv', 'lowestoft']) }),
  'projects.export': z.strictObject({ stockId: id }),
  'projects.import': z.strictObject({ file }),

  /** Fits the newest version, with its profile, into the stock's one draft. A later call supersedes it. */
  'fits.refit': z.strictObject({ stockId: id, settings: fitSettingsSchema }),
  'fits.cancel': z.strictObject({ stockId: id }),
  'fits.draft': z.strictObject({ stockId: id }),
  /** Makes the draft a run. Keeping the same draft twice gives the same run. */
  'fits.keep': draft.extend({ name: name.optional() }),
  /** Fits a run's own version of the data with its settings again, into a new run. */
  'fits.rerun': z.strictObject({ id }),
  /** Fits the newest version straight into a run, leaving the draft alone. */
  'fits.run': z.strictObject({ stockId: id, settings: fitSettingsSchema, profile: z.boolean() }),
  /** Appends the ladder of rivals to a state-space fit. It draws no random numbers. */
  'fits.rivals': analysis,
  /** The same for the fits that show whether varying mortality matters. */
  'fits.consequences': analysis,
  /** Changes those of the consequences' assumptions that are given, and gives them all. */
  'fits.assume': z.strictObject({ target, assumptions: assumptionsSchema.partial() }),
  /** Natural mortality by year and age, of the fit itself or of its consequences' assessment with varying M. */
  'fits.exportMortality': z.strictObject({
    target,
    model: z.enum(['run', 'varying']).default('run'),
    format: z.enum(['csv', 'lowestoft']),
  }),
  /** Appends the calibration, or gives the one that is there. `addition-progress` events come meanwhile. */
  'fits.calibrate': analysis.extend({
    replicates: z.int().min(CALIBRATION_REPLICATES.min).max(CALIBRATION_REPLICATES.max).optional(),
  }),
  /** The same for the checks. */
  'fits.check': analysis,
  'fits.cancelAddition': z.strictObject({ target, name: z.enum(ANALYSIS_NAMES) }),

  /** Makes a run of each stock, as `fits.run` and then the analyses would. Returns at once; `batch-progress` events follow. */
  'batches.start': z.strictObject({
    /** A stock's own `model` replaces that of the settings. */
    stocks: z
      .array(z.strictObject({ stockId: id, model: modelChoicesSchema.optional() }))
      .min(1)
      .max(MAX_BATCH),
    settings: fitSettingsSchema,
    profile: z.boolean().default(true),
    /** The `options` are those of the analysis's own call. */
    analyses: z
      .array(z.strictObject({ name: z.enum(ANALYSIS_NAMES), options: z.looseObject({}).default({}) }))
      .default([]),
    assumptions: assumptionsSchema.partial().optional(),
    name: name.optional(),
    workers: id.optional(),
  }),
  /** Keeps the runs that have been made. */
  'batches.cancel': z.strictObject({ job: id }),
  /** The summary of these fits as they now are. One that has been deleted is left out, saying so. */
  'batches.view': batchSchema,
  'batches.rows': batchSchema,

  /** Returns at once; `study-progress` events follow. */
  'studies.start': z.strictObject({
    design: studyDesignSchema,
    name: name.optional(),
    workers: id.optional(),
  }),
  'studies.cancel': z.strictObject({ id }),
  /** Goes on with a study that stopped; a finished one is returned as it is. A `design` must be its own. */
  'studies.resume': z.strictObject({ id, design: studyDesignSchema.optional(), workers: id.optional() }),
  /** Checks a design and times a few of its replicates. A later call supersedes it. */
  'studies.estimate': z.strictObject({ design: studyDesignSchema, workers: id.optional() }),
  /** Scenarios, estimators and replicates count from 1. */
  'studies.replicates': studyCell.extend({
    from: id.default(1),
    limit: id.default(100),
    failedOnly: z.boolean().default(false),
  }),
  /** Keeps a replicate's data as a simulated stock, and fits it. */
  'studies.openReplicate': studyCell.extend({ replicate: id }),

  /** From the id of a fit, or from a design. Returns at once; `plan-progress` events follow. */
  'plans.start': z.strictObject({
    from: z.union([id, planDesignSchema]),
    settings: planChoicesSchema,
    name: name.optional(),
    workers: id.optional(),
  }),
  'plans.cancel': z.strictObject({ job: id }),

  'races.catalogue': z.strictObject({}),
  /** Compares optimisers. Returns at once; `race-progress` events follow. */
  'races.start': z.strictObject({
    on: z.union([testSourceSchema, likelihoodSettingsSchema.extend({ stockId: id })]),
    settings: benchmarkSettingsSchema,
    name: name.optional(),
    workers: id.optional(),
  }),
  'races.cancel': z.strictObject({ job: id }),

  /** Newest first. `search` looks in names, notes and stock names; a null `stockId` asks for studies. */
  'runs.list': z.strictObject({
    search: z.string().optional(),
    stockId: id.nullable().optional(),
    kind: z.string().optional(),
    exceptKind: z.string().optional(),
    offset: z.int().min(0).optional(),
    limit: id.optional(),
  }),
  'runs.get': z.strictObject({ id }),
  /** The runs of a comparison, each of which must be given once. */
  'runs.compare': z.strictObject({ ids: compared }),
  'runs.update': z.strictObject({ id, name: name.optional(), notes: z.string().max(100_000).optional() }),
  'runs.delete': z.strictObject({ id }),
  /** Deleted runs and stocks, the latest first. */
  'runs.deleted': z.strictObject({ limit: id.optional() }),
  'runs.restore': z.strictObject({ id }),

  'reports.outline': reportSubject,
  'reports.render': reportRequest.extend({ id }),
  /** The report of a stock's draft, without keeping it. */
  'reports.preview': reportRequest.extend({ stockId: id }),
  'reports.compare': reportRequest.extend({ ids: compared }),
  'reports.batch': reportRequest.extend({ batch: batchSchema }),
  /** A zip of the data, a TMB template and an R script that reproduces the fit. */
  'r.export': z.strictObject({ target }),
  /** The structure of a state-space fit, as SAM's configuration file. */
  'r.samConfiguration': z.strictObject({ target }),
  /** Draws a figure of a view, as the report would. */
  'figures.render': z.strictObject({
    figure: z.looseObject({ id: z.string() }),
    format: z.enum(FIGURE_FORMATS),
  }),
} as const

/** A stock's live fit. `keptAs` is the run it became, if any. */
export type Draft = Fit & Pick<DraftSummary, 'draftId' | 'keptAs'>

export interface CallResults {
  'app.info': { version: string; store: string; workers: number }
  'waits.cancel': null
  'examples.list': { id: string; name: string; description: string }[]
  'examples.open': StockVersion
  'files.preview': LoadOutcome & { observations: number }
  'files.raw': RawSheet[]
  'files.configuration': Configuration
  'stocks.list': StockSummary[]
  'stocks.create': StockVersion
  'stocks.get': StockVersion
  'stocks.revise': StockVersion
  /** Each in words, as in "stock weights". */
  'stocks.gains': string[]
  'stocks.reread': StockVersion
  'stocks.revert': StockVersion
  'stocks.rename': null
  'stocks.delete': null
  'stocks.restore': null
  'stocks.export': EncodedFile
  'projects.export': EncodedFile
  'projects.import': StockSummary
  /** Null if it was superseded or cancelled. */
  'fits.refit': Draft | null
  'fits.cancel': null
  'fits.draft': Draft | null
  'fits.keep': FitRun
  'fits.run': FitRun
  'fits.rerun': FitRun
  /** Null if it was cancelled, or a refit superseded it. */
  'fits.calibrate': Required<PostFitAnalyses>['calibration'] | null
  'fits.rivals': Required<PostFitAnalyses>['rivals'] | null
  'fits.consequences': Required<PostFitAnalyses>['consequences'] | null
  'fits.assume': Assumptions
  'fits.exportMortality': EncodedFile
  'fits.check': Required<PostFitAnalyses>['checks'] | null
  'fits.cancelAddition': null
  'batches.start': BatchProgress
  'batches.cancel': null
  'batches.view': View
  'batches.rows': BatchRow[]
  'studies.start': StudyRun
  'studies.cancel': StudyRun
  'studies.resume': StudyRun
  /** Null if it was superseded. */
  'studies.estimate': StudyEstimate | null
  'studies.replicates': Replicate[]
  'studies.openReplicate': FitRun
  'plans.start': JobProgress
  'plans.cancel': null
  'races.catalogue': BenchmarkCatalogue
  'races.start': JobProgress
  'races.cancel': null
  'runs.list': { runs: RunSummary[]; total: number }
  'runs.get': Run
  'runs.compare': Run[]
  'runs.update': RunSummary
  'runs.delete': null
  'runs.deleted': DeletedItem[]
  'runs.restore': null
  'reports.outline': Outline
  'reports.render': EncodedFile
  'reports.preview': EncodedFile
  'reports.compare': EncodedFile
  'reports.batch': EncodedFile
  'r.export': EncodedFile
  'r.samConfiguration': EncodedFile
  'figures.render': EncodedFile
}

export type CallName = keyof typeof callSchemas
export type CallInput<Name extends CallName> = z.input<(typeof callSchemas)[Name]>

export type AppEvent =
  /** Stocks, drafts or runs changed, in this process or in another that shares the store. */
  | { type: 'library-changed' }
  /** A few times a second, while any call is slow. To know its own, a caller adds a `waitId` to the input. */
  | { type: 'wait-progress'; wait: WaitProgress }
  /** For the draft of `stockId`, the run `runId`, or both if the one was kept as the other. */
  | {
      type: 'addition-progress'
      name: AnalysisName
      stockId: number | null
      runId: number | null
      fraction: number
      secondsLeft: number | null
      earlyAnswer?: EarlyAnswer
    }
  /** The last one for a plan, a benchmark or a batch has a status other than `running`. */
  | { type: 'plan-progress'; plan: JobProgress }
  | { type: 'race-progress'; race: JobProgress }
  | { type: 'batch-progress'; batch: BatchProgress }
  /** The last one for a study has a status other than `running`. */
  | { type: 'study-progress'; study: StudyRun; secondsLeft: number | null }

export interface Api {
  /** Rejects with an InputError for anything that the user can put right. */
  call<Name extends CallName>(name: Name, input: CallInput<Name>): Promise<CallResults[Name]>
  /** Returns the function that unsubscribes. */
  subscribe(listener: (event: AppEvent) => void): () => void
}

export type ReportRequest = z.input<typeof reportRequest>

export function renderReport(api: Api, subject: ReportSubject, request: ReportRequest): Promise<EncodedFile> {
  if ('batch' in subject) return api.call('reports.batch', { ...subject, ...request })
  if ('ids' in subject) return api.call('reports.compare', { ...subject, ...request })
  if ('stockId' in subject) return api.call('reports.preview', { ...subject, ...request })
  return api.call('reports.render', { ...subject, ...request })
}

/** A call's outcome on the wire, where a thrown error would lose its problems. */
export type Reply = { ok: true; value: unknown } | { ok: false; problems: Problem[] }
