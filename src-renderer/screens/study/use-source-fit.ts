import type { FitRun } from '@shared/runs/fit/schema'
import { findingOf } from '@shared/results/verdict'
import { extent, significant } from '@shared/numbers'
import { describeOmission } from '@shared/settings/option-text'
import { CATCH } from '@shared/settings/state-space/structure'
import type { TruthKey } from '@shared/settings/study'
import { describeTrueTau, showTau, sourceWarnings } from '@shared/runs/fit/view/as-source'
import { constancyWarnings } from '@shared/runs/study/view/scenarios'
import type { Callout } from '@shared/views/tree'
import { computed, type ComputedRef } from 'vue'
import { api } from '../../client'
import { readNumbers } from '@shared/number-text'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import { useStudyForm } from './study-form'

/** What a study takes from its fit, in the form's words. */
export interface SourceFitSummary {
  notes: Callout[]
  /** Help text that gives the fit's estimates of τ, and says which of them the form holds. */
  tau: string
  /** What a blank field stands for. */
  blanks: Partial<Record<TruthKey, string>>
}

function asFitted(values: number[]): string {
  const ends = extent(values.length > 0 ? values : [0]).map((value) => significant(value, 2))
  return `As fitted: ${[...new Set(ends)].join(' to ')}`
}

function summariseSourceFit(run: FitRun, typedTau: string): SourceFitSummary {
  const source = findingOf(run)
  const read = readNumbers(typedTau)
  const typed = 'value' in read && !read.value.some(Number.isNaN) ? read.value : []
  const trueTaus = typedTau.trim() ? typed : [source.fittedTau]
  const { estimates, model } = run.result
  const ofSurveys = (wanted: 'sigma' | 'omega'): number[] =>
    estimates.flatMap(({ parameter, name, value }) =>
      parameter === wanted && !(model.family === 'state-space' && name === CATCH) ? value : [],
    )
  const gaps = (model.leaveOut ?? []).map(describeOmission).join('; ')
  const text = `The indices that the fit left out are not simulated: ${gaps}. To have them, study a fit that uses them.`
  return {
    notes: [
      ...sourceWarnings(source, 'study'),
      ...constancyWarnings(trueTaus),
      ...(gaps ? [{ kind: 'callout', tone: 'info', text } as const] : []),
    ],
    tau: describeTrueTau(source, trueTaus),
    blanks: {
      tau: `As fitted: ${showTau(source.fittedTau, 'fitted')}`,
      available: 'All that the fit used',
      sigma: asFitted(ofSurveys('sigma')),
      omega: asFitted(ofSurveys('omega')),
    },
  }
}

/**
 * Summarises the fit that the study simulates from. It stays up to date, since the run may be calibrated while the
 * form is open.
 */
export function useSourceFit(): ComputedRef<SourceFitSummary | undefined> {
  const form = useStudyForm()
  const storedItems = useStoredItems()
  const id = computed(() => Number(form.entries.text.run))
  const { value: run } = useLoaded(
    async () => (id.value ? api.call('runs.get', { id: id.value }) : undefined),
    [id, () => storedItems.revision],
  )
  return computed(() =>
    run.value?.kind === 'fit' && run.value.id === id.value
      ? summariseSourceFit(run.value, form.entries.text.tau)
      : undefined,
  )
}
