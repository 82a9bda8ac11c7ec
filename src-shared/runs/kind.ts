import type { Manuscript } from '../report/document'
import type { StockVersion } from '../results/runs'
import type { z } from '../schema'
import type { Facts, View, ViewNode } from '../views/tree'
import type { FitRun } from './fit/schema'

/** What a run was made from, as far as the store still has it. */
export interface Origin {
  fit?: FitRun
  data?: StockVersion
}

/** All that lists, screens, Compare, reports, the command line and project files need of a kind of run. */
export interface RunKind<Run> {
  noun: string
  plural: string
  /** What one is called when it belongs to no stock. */
  nounWithoutStock?: string
  /** For a kind that is saved whole when it ends: what a project file must hold of one. */
  recordSchema?: z.ZodType<object>
  view(run: Run): View
  manuscript(view: View, run: Run, origin: Origin): Manuscript
  /** What its command prints with --json, after the fields that all runs have. */
  json(run: Run): object
  /** Empty for a run on a design or a test problem. */
  stockName(run: Run): string
  seed(run: Run): number | null
  /** For each run, the data and settings by which Compare tells it from the others. */
  settings(runs: Run[]): Facts['items'][]
  /** What Compare shows besides their answers and settings. */
  sideBySide?(runs: Run[]): ViewNode[]
}
