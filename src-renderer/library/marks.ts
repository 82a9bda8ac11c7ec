import type { RunStatus, RunSummary, StockSummary } from '@shared/results/runs'
import { lesserWarnings } from '@shared/views/fit/warnings'
import { counted, significant } from '@shared/numbers'

export interface Mark {
  text: string
  tone?: 'accent' | 'warning' | 'danger'
  /** Shown on hover. */
  detail?: string
}

type Estimate = RunSummary['estimate']

const STATUS_MARKS: Partial<Record<RunStatus, Mark>> = {
  running: { text: 'Running', tone: 'accent' },
  cancelled: { text: 'Cancelled', tone: 'warning' },
  interrupted: { text: 'Interrupted', tone: 'warning' },
  failed: { text: 'Failed', tone: 'danger' },
}

function fitMarks(estimate: Estimate, outdated: boolean): Mark[] {
  const marks: Mark[] = []
  if (estimate?.converged === false) marks.push({ text: 'Not converged', tone: 'danger' })
  if (estimate?.identified === false) marks.push({ text: 'Not identified', tone: 'danger' })
  const warnings = lesserWarnings(estimate?.warnings)
  if (warnings.length > 0)
    marks.push({ text: counted(warnings.length, 'warning'), tone: 'warning', detail: warnings.join('\n') })
  if (outdated) marks.push({ text: 'Older data', tone: 'warning' })
  return marks
}

export function runMarks({ status, estimate, outdated }: RunSummary): Mark[] {
  const statusMark = STATUS_MARKS[status]
  return [...(statusMark ? [statusMark] : []), ...fitMarks(estimate, outdated)]
}

export function draftMarks({ draft, version }: StockSummary): Mark[] {
  return draft ? fitMarks(draft.estimate, draft.stockVersion < version) : []
}

export function stockMarks(stock: Pick<StockSummary, 'simulated'> | undefined): Mark[] {
  return stock?.simulated ? [{ text: 'Simulated' }] : []
}

export function describeEstimate(estimate: Estimate): string | undefined {
  if (!estimate) return undefined
  if (estimate.tauFixed) return `τ fixed at ${significant(estimate.tau)}`
  return estimate.tauAtBound ? 'τ at its bound' : `τ = ${significant(estimate.tau)}`
}

const dayAndTime = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  hour: '2-digit',
  minute: '2-digit',
})
const dayAndYear = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium' })

export function describeTime(iso: string): string {
  const date = new Date(iso)
  return (date.getFullYear() === new Date().getFullYear() ? dayAndTime : dayAndYear).format(date)
}
