/** The order that every report keeps: verdict, what qualifies it, inputs, methods, results, checks, warnings, sources. */
import type { FitRun } from '../runs/fit/schema'
import type { Facts } from '../views/tree'
import type { ChapterNode, Manuscript } from './document'
import { referencesChapter, type Citation } from './references'

export const REPRODUCE_SECTION = 'reproduce'

const BEFORE_RESULTS = [
  'answer',
  'rivals',
  'consequences',
  'cautions',
  'notes',
  'data',
  'options',
  'design',
  'differences',
  'shared',
  'assumptions',
  'provenance',
  'methods',
]
const AFTER_RESULTS = ['checks', 'failures', 'warnings', 'references', REPRODUCE_SECTION]

/** What a report adds to its view. */
export interface ReportMatter {
  methods: ChapterNode[]
  sources: Citation[]
  reproduce: ChapterNode[]
}

function rank({ id }: { id: string }): number {
  const early = BEFORE_RESULTS.indexOf(id)
  return early >= 0 ? early : BEFORE_RESULTS.length + 1 + AFTER_RESULTS.indexOf(id)
}

export function reproduction(items: Facts['items'], commands: ChapterNode[]): ChapterNode[] {
  return [{ kind: 'facts', style: 'list', items }, ...commands]
}

export function simulationStamp(seed: number, appVersion: string, source?: FitRun): Facts['items'] {
  return [
    source
      ? { label: `Data SHA-256 of run ${source.id}`, value: source.data.hash }
      : { label: 'Data', value: 'Simulated' },
    { label: 'Seed', value: String(seed) },
    { label: 'Taufit version', value: appVersion },
  ]
}

export function assemble(view: Manuscript, { methods, sources, reproduce }: ReportMatter): Manuscript {
  const sections = [
    ...view.sections,
    { id: 'methods', title: 'Methods', children: methods },
    referencesChapter(sources),
    { id: REPRODUCE_SECTION, title: 'Reproducing this report', children: reproduce },
  ]
  return {
    ...view,
    sections: sections.filter(({ children }) => children.length > 0).sort((a, b) => rank(a) - rank(b)),
  }
}
