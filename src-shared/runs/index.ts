/** The registry of the kinds of run. Each has a folder here, with its schema, view and report. */
import type { Manuscript } from '../report/document'
import type { RunHeader } from '../results/runs'
import { paragraph, section } from '../views/nodes'
import { traitsOf, type Trait } from '../views/traits'
import type { View } from '../views/tree'
import { benchmark } from './benchmark'
import { fit } from './fit'
import type { Origin, RunKind } from './kind'
import { plan } from './plan'
import { study } from './study'

/** By the name under which each is stored, and which scripts see. */
export const RUN_KINDS = { fit, study, plan, race: benchmark }

export type RunKindName = keyof typeof RUN_KINDS
export type Run = Parameters<(typeof RUN_KINDS)[RunKindName]['view']>[0]

export interface RunSummary extends RunHeader {
  kind: RunKindName
}

export interface DeletedItem {
  kind: 'stock' | RunKindName
  id: number
  name: string
  /** The name of a run's stock. */
  stock: string | null
  deletedAt: string
}

/** A run's entry in the registry. The types do not stop it from being used on a run of another kind. */
export function kindOf({ kind }: { kind: RunKindName }): RunKind<Run> {
  return RUN_KINDS[kind]
}

/** A stored run: its result, with the analyst's notes after the answer. */
export function runView(run: Run): View {
  const view = kindOf(run).view(run)
  const notes = run.notes.split('\n').filter((line) => line.trim() !== '')
  const noted = section(
    'notes',
    'Notes',
    notes.map((line) => paragraph(line)),
  )
  return {
    title: view.title,
    subtitle: [view.subtitle, `run ${run.id}, ${run.createdAt.slice(0, 10)}`].join(' · '),
    sections: notes.length > 0 ? view.sections.toSpliced(1, 0, noted) : view.sections,
  }
}

export function runManuscript(run: Run, origin: Origin = {}): Manuscript {
  return kindOf(run).manuscript(runView(run), run, origin)
}

/** The data and settings of runs that are all of one kind. */
export function runTraits(runs: Run[]): Trait[] {
  return traitsOf(kindOf(runs[0]).settings(runs))
}
