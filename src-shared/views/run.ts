import type { Run } from '../results/runs'
import { fitView } from './fit'
import { paragraph, section } from './nodes'
import { planView } from './plan'
import { benchmarkView } from './benchmark'
import { studyView } from './study'
import type { View } from './tree'

function resultView(run: Run): View {
  if (run.kind === 'plan') return planView(run, run.name)
  if (run.kind === 'race') return benchmarkView(run, run.name)
  return run.kind === 'fit' ? fitView(run, run.name) : studyView(run)
}

/** A stored run: its result, with the analyst's notes after the answer. */
export function runView(run: Run): View {
  const view = resultView(run)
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
