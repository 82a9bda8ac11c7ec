/** The script of a thread that writes one report. */
import { parentPort, workerData } from 'node:worker_threads'
import type { Report } from '@shared/report/document'

const WRITERS = {
  pdf: async () => (await import('./pages/pdf')).renderPdf,
  docx: async () => (await import('./pages/word')).renderWord,
  zip: async () => (await import('./bundle')).renderBundle,
}

export interface WriterTask {
  report: Report
  format: keyof typeof WRITERS
  nameParts?: string[]
}

const { report, format, nameParts } = workerData as WriterTask
const write = await WRITERS[format]()
parentPort?.postMessage(await write(report, nameParts))
