/** The slow results that are appended to a draft or a run. */
import { refuseUnlessStateSpace } from '@main/engine/models/model'
import type { AnalysisJob, Owners } from '@main/jobs/analysis-jobs'
import type { Store } from '@main/store'
import type { Draft, FitTarget } from '@shared/api'
import { seedOf, type AnalysisName, type PostFitAnalyses, type Fit } from '@shared/runs/fit/schema'
import { verdictOf } from '@shared/results/verdict'
import { USUAL_ASSUMPTIONS, type Assumptions } from '@shared/settings/assumptions'
import { describeProblem, InputError } from '@shared/stock/messages'
import { isDeepStrictEqual } from 'node:util'
import { chooseWorkers, type Context } from './context'

const DEFAULT_SEED = 1

/** Every window shares the draft, so `draftId` says which one the caller means. */
export function requireDraft(store: Store, stockId: number, draftId?: string): Draft {
  const draft = store.fits.draft(stockId)
  if (!draft)
    throw new InputError({ code: 'no-draft', cause: 'This stock has no fit yet.', remedy: 'Fit it first.' })
  if (draftId === undefined || draftId === draft.draftId) return draft
  throw new InputError({
    code: 'draft-replaced',
    cause: 'Another window has just replaced this fit with one of its own.',
    remedy: 'Look at the settings and results that are shown now, and try again.',
  })
}

export function find(store: Store, target: FitTarget): { fit: Fit; owners: Owners } {
  if ('stockId' in target) {
    const fit = requireDraft(store, target.stockId, target.draftId)
    return { fit, owners: { stockId: target.stockId, runId: fit.keptAs } }
  }
  const fit = store.fits.get(target.runId)
  const isDraft = store.stocks.summary(fit.data.id).draft?.keptAs === fit.id
  return { fit, owners: { stockId: isDraft ? fit.data.id : null, runId: fit.id } }
}

/** Another process may have replaced the draft, or kept it, in the meantime. */
function save(store: Store, fit: Fit, { stockId, runId }: Owners, analyses: PostFitAnalyses): void {
  store.write(() => {
    if (runId !== null) store.fits.runAnalyses.append(runId, analyses)
    const draft = stockId === null ? null : store.fits.draft(stockId)
    if (draft?.data.version !== fit.data.version || !isDeepStrictEqual(draft.settings, fit.settings)) return
    store.fits.draftAnalyses.append(draft.data.id, analyses)
    if (draft.keptAs !== null) store.fits.runAnalyses.append(draft.keptAs, analyses)
  })
}

interface AnalysisRequest {
  target: FitTarget
  seed?: number
  replicates?: number
  workers?: number
}

/** Gives the analysis if it is stored. Otherwise joins the work under way, or starts it. */
export async function analyse<Name extends AnalysisName>(
  name: Name,
  { target, seed, replicates, workers }: AnalysisRequest,
  { store, fitJobs, analysisJobs, events }: Context,
): Promise<Required<PostFitAnalyses>[Name] | null> {
  const { fit, owners } = find(store(), target)
  const stored = fit[name]
  const running = analysisJobs.of(owners).find((job) => job.name === name)
  const earlierSeed = stored ? seedOf(stored) : running?.seed
  if (seed !== undefined && earlierSeed !== undefined && seed !== earlierSeed) {
    throw new InputError({
      code: 'other-seed',
      cause: `This fit has its ${name} from seed ${earlierSeed}, and a result is never replaced.`,
      remedy: 'Make a new run to use another seed.',
    })
  }
  const start = (): AnalysisJob =>
    analysisJobs.start(
      {
        name,
        stock: fit.data.stock,
        settings: fit.settings,
        seed: seed ?? DEFAULT_SEED,
        replicates,
        verdict: verdictOf(fit),
        search: fitJobs.searchOf({ stock: fit.data.stock, settings: fit.settings }),
        workers: workers && chooseWorkers(workers),
      },
      owners,
      {
        onProgress: ({ stockId, runId }, { share: fraction, secondsLeft }, earlyAnswer) =>
          events.emit({
            type: 'addition-progress',
            name,
            stockId,
            runId,
            fraction,
            secondsLeft,
            earlyAnswer,
          }),
        onDone: (finalOwners, value) => save(store(), fit, finalOwners, { [name]: value }),
        onRefused: (finalOwners, [problem]) => {
          const refusals = { [name]: { code: problem.code, message: describeProblem(problem) } }
          save(store(), fit, finalOwners, { refusals })
        },
      },
    )
  return (stored ?? (await (running ?? start()).outcome)) as Required<PostFitAnalyses>[Name] | null
}

export function assume(target: FitTarget, changes: Partial<Assumptions>, store: Store): Assumptions {
  const { fit, owners } = find(store, target)
  refuseUnlessStateSpace(fit.settings.model, 'The consequences')
  const before = fit.assumptions ?? USUAL_ASSUMPTIONS
  const { averageYears = before.averageYears, recruitYears = before.recruitYears, spr = before.spr } = changes
  const assumptions = { averageYears, recruitYears, spr }
  if (!isDeepStrictEqual(assumptions, before)) save(store, fit, owners, { assumptions })
  return assumptions
}

export function cancelAnalysis(
  name: AnalysisName,
  target: FitTarget,
  { store, analysisJobs }: Context,
): null {
  for (const job of analysisJobs.of(find(store(), target).owners)) if (job.name === name) job.cancel()
  return null
}
