/** The script of a thread that writes one report. It posts its stages, and then the file. */
import { parentPort, workerData } from 'node:worker_threads'
import { figuresOf, type Report } from '@shared/report/document'
import { FIGURE_FORMATS } from '@shared/report/formats'
import type { Stage } from '@shared/results/wait'
import { InputError, type Problem } from '@shared/stock/messages'
import { drawn, DRAWING } from './drawn'

/** `pictures` are drawn of each figure, and `last` is what is done after that. */
const WRITERS = {
  pdf: {
    load: async () => (await import('./pages/pdf')).renderPdf,
    pictures: 1,
    last: 'Laying out the pages',
  },
  docx: {
    load: async () => (await import('./pages/word')).renderWord,
    pictures: 1,
    last: 'Writing the document',
  },
  xlsx: {
    load: async () => (await import('./tables/excel')).renderExcel,
    pictures: 0,
    last: 'Writing the sheets',
  },
  zip: {
    load: async () => (await import('./bundle')).renderBundle,
    pictures: FIGURE_FORMATS.length,
    last: 'Packing the files',
  },
}

export interface WriterTask {
  report: Report
  format: keyof typeof WRITERS
  nameParts?: string[]
}

/** A thrown error would lose its problems between threads. */
export type WriterMessage = Stage | { problems: Problem[] } | Uint8Array

const { report, format, nameParts } = workerData as WriterTask
const { load, pictures, last } = WRITERS[format]
const total = pictures * figuresOf(report).length
let done = 0
const tell = (): void => {
  const stage: Stage = done < total ? { doing: DRAWING, share: done++ / total } : { doing: last }
  parentPort?.postMessage(stage)
}
tell()
drawn.on('picture', tell)
const write = await load()
try {
  parentPort?.postMessage(await write(report, nameParts))
} catch (error) {
  if (!(error instanceof InputError)) throw error
  parentPort?.postMessage({ problems: error.problems })
}
