import { failuresOf, type BatchProgress, type BatchSubject } from '@shared/runs/batch/schema'
import type { AnalysisName } from '@shared/runs/fit/schema'
import { forScreen } from '@shared/settings/labels'
import type { FamilyName } from '@shared/settings/parameters'
import { describeProblem } from '@shared/stock/messages'
import { reactive } from 'vue'
import { api } from '../../client'
import { JobForm } from '../../composables/job-form'
import { useStoredItems } from '../../stores/stored-items'
import { FAMILIES } from '../fit/families'

interface Offer {
  name: AnalysisName
  label: string
  help: string
  family?: FamilyName
}

const OFFERS: Offer[] = [
  {
    name: 'rivals',
    label: 'Rivals',
    help: 'What else could pose as varying mortality.',
    family: 'state-space',
  },
  { name: 'consequences', label: 'Consequences', help: 'What it does to SSB and F.', family: 'state-space' },
  {
    name: 'calibration',
    label: 'Calibration',
    help: 'Makes each verdict final. It can take a minute a stock.',
  },
  { name: 'checks', label: 'Checks', help: 'Residuals, a retrospective and more.' },
]

/** The choices for a batch, and the progress of the last one. */
export class BatchForm extends JobForm {
  declare progress: BatchProgress | null
  stockIds: number[] = []
  family: FamilyName = 'state-space'
  analyses: Partial<Record<AnalysisName, boolean>> = { rivals: true, calibration: true }
  ignoreUnsupported = false
  /** Runs made earlier, shown in place of the last batch. */
  earlier: BatchSubject | null = null

  get offers(): Offer[] {
    return OFFERS.filter(({ family = this.family }) => family === this.family)
  }

  /** Those that are ticked and still there, in the order of the list. */
  get chosen(): { id: number; name: string }[] {
    return (useStoredItems().stocks ?? []).filter(({ id }) => this.stockIds.includes(id))
  }

  /** What there is to sum up. There is nothing until every stock has been tried. */
  get subject(): BatchSubject | null {
    if (this.earlier || !this.progress) return this.earlier
    const { members, status } = this.progress
    if (status === 'running' && members.some(({ runId, problems }) => !runId && !problems)) return null
    const nameOf = (id: number): string => useStoredItems().stock(id)?.name ?? 'A deleted stock'
    return {
      ids: members.flatMap(({ runId }) => runId ?? []),
      failures: members.flatMap((member) =>
        failuresOf(member, nameOf(member.stockId), (problem) => describeProblem(forScreen(problem))),
      ),
    }
  }

  async start(): Promise<void> {
    if (this.isBusy) return
    this.earlier = null
    const { family, ignoreUnsupported } = this
    const model =
      family === 'state-space' && ignoreUnsupported ? { family, ignoreUnsupported } : FAMILIES[family].model
    await this.launch(() =>
      api.call('batches.start', {
        stocks: this.chosen.map(({ id }) => ({ stockId: id })),
        settings: { model },
        analyses: this.offers.filter(({ name }) => this.analyses[name]).map(({ name }) => ({ name })),
      }),
    )
  }

  /** Sums up each chosen stock's newest run of the chosen family, without fitting anything. */
  async showNewest(): Promise<void> {
    const { runs } = await api.call('runs.list', { kind: 'fit' })
    const ofFamily = runs.filter(({ estimate }) => (estimate?.family ?? 'cohort') === this.family)
    const newest = this.chosen.map(({ id, name }) => ({
      name,
      run: ofFamily.find(({ stockId }) => stockId === id),
    }))
    const reason = 'It has no run of this model yet.'
    this.earlier = {
      ids: newest.flatMap(({ run }) => run?.id ?? []),
      failures: newest.flatMap(({ name, run }) => (run ? [] : { stock: name, reason })),
    }
  }

  async cancel(): Promise<void> {
    if (this.progress) await api.call('batches.cancel', { job: this.progress.job })
  }
}

// It outlives its screen, so that a batch goes on while the user looks at something else.
let form: BatchForm | undefined

export function useBatchForm(): BatchForm {
  if (form) return form
  api.subscribe((event) => {
    if (event.type === 'batch-progress') form?.setProgress(event.batch)
  })
  return (form = reactive(new BatchForm()))
}
