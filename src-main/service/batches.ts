/** Many stocks under one model. Each is fitted and analysed by the calls that would do it alone. */
import { AnalysisJobs } from '@main/jobs/analysis-jobs'
import { FitJobs } from '@main/jobs/fit-jobs'
import { progressMeter } from '@main/jobs/own-pool'
import type { Store } from '@main/store'
import { ANALYSES, callSchemas } from '@shared/api'
import { range } from '@shared/numbers'
import { parseWith } from '@shared/parse'
import type { Batch, BatchMember, BatchProgress, BatchSubject } from '@shared/runs/batch/schema'
import { rowOf, valuesOf } from '@shared/runs/batch/rows'
import { batchView } from '@shared/runs/batch/view'
import type { AnalysisName } from '@shared/runs/fit/schema'
import { assume } from './analyses'
import { chooseWorkers, type Context, type Handler, type Handlers } from './context'
import { fitHandlers } from './fits'
import { problemsOf } from './problems'
import { cancelRecordJob, nextJob } from './record-jobs'
import { refuseRepeats } from './runs'

type Request = Parameters<Handler<'batches.start'>>[0]
type Analysis = Request['analyses'][number]

/** Roughly how long each takes, in fits. It only paces the progress bar. */
const COSTS: Partial<Record<AnalysisName, number>> = { consequences: 8, calibration: 40, checks: 15 }
const costOf = ({ name }: Analysis): number => COSTS[name] ?? 3

/** A run that has been deleted is left out, saying so. */
export function loadBatch(store: Store, { ids, failures = [] }: BatchSubject): Batch {
  refuseRepeats(ids)
  const gone = ids.filter((id) => store.runs.isDeleted(id))
  const deleted = gone.length > 0 ? store.runs.deleted() : []
  const leftOut = gone.map((runId) => ({
    stock: deleted.find(({ kind, id }) => kind !== 'stock' && id === runId)?.stock ?? 'A deleted stock',
    runId,
    reason: 'This run has been deleted, and is left out. Restore it from the deleted items to have it here.',
  }))
  return {
    runs: ids.filter((id) => !gone.includes(id)).map((id) => store.getFit(id)),
    failures: [...failures, ...leftOut],
  }
}

function inputOf({ name, options }: Analysis, runId: number): unknown {
  return parseWith(callSchemas[ANALYSES[name].call], { ...options, target: { runId } })
}

class BatchJob {
  readonly members: BatchMember[]
  /** The share done of each run's analysis under way, and its cost. */
  private readonly underWay = new Map<number | null, { share: number; cost: number }>()
  private readonly meter: (amount: number) => void
  private pace: Pick<BatchProgress, 'share' | 'secondsLeft'> = { share: 0, secondsLeft: null }

  constructor(
    private readonly job: number,
    private readonly request: Request,
    private readonly context: Context,
    private readonly signal: AbortSignal,
  ) {
    const { stocks, analyses } = request
    this.members = stocks.map(({ stockId }) => ({ stockId, isDone: false, gaps: [] }))
    const each = analyses.reduce((cost, analysis) => cost + costOf(analysis), 1)
    this.meter = progressMeter(stocks.length * each, {
      onProgress: (pace) => {
        this.pace = pace
        this.tell('running')
      },
    })
  }

  progress(status: BatchProgress['status']): BatchProgress {
    const pace = status === 'done' ? { share: 1, secondsLeft: null } : this.pace
    return { job: this.job, stockId: null, status, ...pace, members: structuredClone(this.members) }
  }

  tell(status: BatchProgress['status']): void {
    this.context.events.emit({ type: 'batch-progress', batch: this.progress(status) })
  }

  /** All the fits come first, so that every stock has a provisional answer early. */
  async run(workers: number): Promise<void> {
    const unsubscribe = this.context.events.subscribe((event) => {
      if (event.type === 'addition-progress') this.advance(event.runId, event.fraction)
    })
    await this.forEach(workers, (member, index) => this.fit(member, index))
    await this.forEach(workers, (member) => this.analyse(member))
    unsubscribe()
  }

  private async forEach(
    workers: number,
    work: (member: BatchMember, index: number) => Promise<void>,
  ): Promise<void> {
    const queue = this.members.entries()
    const lane = async (): Promise<void> => {
      for (const [index, member] of queue) {
        if (this.signal.aborted) return
        await work(member, index)
        this.tell('running')
      }
    }
    await Promise.all(range(workers).map(lane))
  }

  private async fit(member: BatchMember, index: number): Promise<void> {
    const { stocks, settings, profile, name, analyses, assumptions } = this.request
    const { stockId, model = settings.model } = stocks[index]
    try {
      const input = { stockId, settings: { ...settings, model }, profile }
      const { id } = await fitHandlers['fits.run'](input, this.context)
      if (name !== undefined) this.context.store().runs.update({ id, name })
      if (assumptions) assume({ runId: id }, assumptions, this.context.store())
      member.runId = id
    } catch (error) {
      if (this.signal.aborted) return
      member.problems = problemsOf(error)
    }
    member.isDone = member.runId === undefined || analyses.length === 0
    this.meter(1)
  }

  private async analyse(member: BatchMember): Promise<void> {
    const { runId } = member
    for (const analysis of this.request.analyses) {
      const { name } = analysis
      if (runId === undefined) {
        this.meter(costOf(analysis))
        continue
      }
      this.underWay.set(runId, { share: 0, cost: costOf(analysis) })
      const handler = fitHandlers[ANALYSES[name].call] as (input: unknown, context: Context) => unknown
      try {
        await handler(inputOf(analysis, runId), this.context)
      } catch (error) {
        if (!this.signal.aborted) member.gaps.push({ name, problems: problemsOf(error) })
      }
      if (this.signal.aborted) return
      this.advance(runId, 1)
    }
    member.isDone = true
  }

  private advance(runId: number | null, share: number): void {
    const work = this.underWay.get(runId)
    if (!work || share <= work.share) return
    const gain = share - work.share
    work.share = share
    this.meter(gain * work.cost)
  }
}

export const batchHandlers: Handlers<'batches'> = {
  'batches.start': (request, context) => {
    // A faulty store or option should be refused once and now, and not for each stock.
    context.store()
    for (const analysis of request.analyses) inputOf(analysis, 1)
    const workers = chooseWorkers(request.workers)
    // With threads of its own, it keeps no live fit waiting, and cancelling it ends nothing else.
    const fitJobs = new FitJobs(context.workerPath, workers)
    const analysisJobs = new AnalysisJobs(context.workerPath, workers)
    const abort = new AbortController()
    const cancelled = new Promise((resolve) => abort.signal.addEventListener('abort', resolve))
    const job = nextJob()
    const batch = new BatchJob(job, request, { ...context, fitJobs, analysisJobs }, abort.signal)
    const work = batch.run(workers)
    const ended = Promise.race([work, cancelled]).then(async () => {
      const status = abort.signal.aborted ? 'cancelled' : 'done'
      await Promise.allSettled([fitJobs.close(), analysisJobs.close(), work])
      context.recordJobs.delete(job)
      batch.tell(status)
      context.events.check()
    })
    context.recordJobs.set(job, { abort, ended })
    return batch.progress('running')
  },

  'batches.cancel': cancelRecordJob,

  'batches.view': (subject, { store }) => batchView(loadBatch(store(), subject)),

  'batches.rows': (subject, { store }) => loadBatch(store(), subject).runs.map(rowOf).map(valuesOf),
}
