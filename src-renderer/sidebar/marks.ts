import type { RunStatus, StockSummary } from '@shared/results/runs'
import type { RunSummary } from '@shared/runs'
import { describeVerdict, FAMILY_LABELS } from '@shared/runs/fit/view/verdict'
import { IGNORED_WORDS, ignoresSettings, lesserWarnings } from '@shared/runs/fit/view/warnings'
import { counted } from '@shared/numbers'

export interface Mark {
  text: string
  tone?: 'accent' | 'warning' | 'danger'
  /** Shown on hover. */
  detail?: string
}

type WithVerdict = Pick<RunSummary, 'estimate' | 'verdict'>

const STATUS_MARKS: Partial<Record<RunStatus, Mark>> = {
  running: { text: 'Running', tone: 'accent' },
  cancelled: { text: 'Cancelled', tone: 'warning' },
  interrupted: { text: 'Interrupted', tone: 'warning' },
  failed: { text: 'Failed', tone: 'danger' },
}

function fitMarks({ estimate, verdict }: WithVerdict, outdated: boolean): Mark[] {
  const marks: Mark[] = []
  if (estimate?.family) marks.push({ text: FAMILY_LABELS[estimate.family], tone: 'accent' })
  if (estimate?.converged === false) marks.push({ text: 'Not converged', tone: 'danger' })
  if (estimate?.identified === false) marks.push({ text: 'Not identified', tone: 'danger' })
  if (estimate?.impossible) marks.push({ text: 'Impossible mortality', tone: 'danger' })
  if (verdict?.provisional) {
    marks.push({ text: 'Provisional', detail: 'Calibration can overturn it' })
  }
  if (ignoresSettings(estimate?.warnings))
    marks.push({
      text: IGNORED_WORDS,
      tone: 'warning',
      detail: 'The fit goes on without part of its configuration',
    })
  // Early runs list none.
  const codes = estimate?.warnings ?? []
  const warnings = lesserWarnings(codes.filter((code) => code !== 'unsupported-ignored'))
  if (warnings.length > 0)
    marks.push({ text: counted(warnings.length, 'warning'), tone: 'warning', detail: warnings.join('\n') })
  if (outdated) marks.push({ text: 'Older data', tone: 'warning' })
  return marks
}

export function runMarks(run: RunSummary): Mark[] {
  const statusMark = STATUS_MARKS[run.status]
  return [...(statusMark ? [statusMark] : []), ...fitMarks(run, run.outdated)]
}

export function draftMarks({ draft, version }: StockSummary): Mark[] {
  return draft ? fitMarks(draft, draft.stockVersion < version) : []
}

export function stockMarks(stock: Pick<StockSummary, 'simulated'> | undefined): Mark[] {
  return stock?.simulated ? [{ text: 'Simulated' }] : []
}

export function verdictText({ estimate, verdict }: WithVerdict): string | undefined {
  return estimate && verdict ? describeVerdict(verdict, estimate) : undefined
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
