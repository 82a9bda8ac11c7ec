import { renderReport, type ReportRequest, type ReportSubject } from '@shared/api'
import type { ReportFormat } from '@shared/report/formats'
import type { FitRun } from '@shared/runs/fit/schema'
import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import { api, saveFile } from '../../client'

export const FORMAT_CHOICES: { value: ReportFormat; label: string; help: string }[] = [
  {
    value: 'html',
    label: 'Web page (HTML)',
    help: 'One file that holds its own figures and opens in any browser.',
  },
  { value: 'pdf', label: 'PDF', help: 'The preview’s contents on A4 pages, with vector figures.' },
  { value: 'docx', label: 'Word', help: 'Text, tables and equations that you can edit; figures at 300 dpi.' },
  {
    value: 'xlsx',
    label: 'Tables for Excel',
    help: 'A sheet for each table, with every digit of its numbers.',
  },
  { value: 'csv', label: 'Tables as CSV', help: 'All tables in one file, one under another.' },
  { value: 'tex', label: 'Tables for LaTeX', help: 'A document of tables that compiles as it is.' },
  {
    value: 'zip',
    label: 'Separate files (zip)',
    help: 'Each table as CSV and LaTeX; each figure as SVG, 300 dpi PNG and CSV.',
  },
]

export const useReports = defineStore('reports', () => {
  const saving = ref(false)
  /** The format last chosen, which "Export report" uses too. */
  const format = ref<ReportFormat>('html')

  /** The run whose calibration a report is waiting for. `end` says whether to go on and save it. */
  const awaited = shallowRef<{ run: FitRun; end: (goOn: boolean) => void }>()

  /**
   * Waits for these runs' calibrations, since a provisional verdict can be the opposite of the final one. False if
   * the user cancels the report.
   */
  async function awaitVerdicts(ids: number[]): Promise<boolean> {
    for (const id of ids) {
      const run = await api.call('runs.get', { id })
      if (run.kind !== 'fit' || !run.verdict?.provisional || run.refusals?.calibration) continue
      const goOn = await new Promise<boolean>((end) => (awaited.value = { run, end }))
      awaited.value = undefined
      if (!goOn) return false
    }
    return true
  }

  /** Saves the report of a run or a comparison, by default whole. */
  async function save(
    of: number | ReportSubject,
    choices: Omit<ReportRequest, 'format'> = {},
  ): Promise<void> {
    if (saving.value) return
    const subject = typeof of === 'number' ? { id: of } : of
    saving.value = true
    try {
      // A batch says which of its rows are provisional, and does not wait to calibrate them all.
      const ids = 'ids' in subject ? subject.ids : 'id' in subject ? [subject.id] : []
      if (await awaitVerdicts(ids))
        await saveFile(await renderReport(api, subject, { ...choices, format: format.value }))
    } finally {
      saving.value = false
    }
  }

  return { saving, format, awaited, save }
})
