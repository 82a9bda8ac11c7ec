import { listed } from '@shared/numbers'
import type { FitRun } from '@shared/runs/fit/schema'
import { findingOf } from '@shared/results/verdict'
import { resolveCohort, type CohortChoices } from '@shared/settings/cohort'
import { studyDesignSchema, type GeneratorKind, type StudyChoices } from '@shared/settings/study'
import { modelForStudy } from '@shared/settings/study-work'
import { tauToStudy } from '@shared/runs/fit/view/as-source'
import { defineStore } from 'pinia'
import { computed, ref, shallowRef } from 'vue'
import { isSame } from '../settings/is-same'
import { AXES } from './axes'
import { designToForm, readDesign, type DesignForm, type ReadDesign } from './design-text'
import { STARTING_POINTS } from './starting-points'

interface Entries extends DesignForm {
  /** Whether the stock of the fit that is simulated from has a known natural mortality. */
  sourceKnowsMortality: boolean
  /** If that is a state-space fit, which cannot be simulated from, the id of its stock. */
  stateSpaceStock?: number
}

type Change = (entries: Entries) => Entries

/** The parts of the form, under the names that the "Replace your entries?" dialog gives them. */
const PARTS: Record<string, (entries: Entries) => unknown> = {
  'the simulated stocks': ({ text }) => AXES.map(({ key }) => text[key]),
  'the estimators': ({ estimators }) => estimators,
  'the run': ({ text, measure }) => [text.replicates, text.nullReplicates, text.seed, measure],
}

const copy = (entries: Entries): Entries => JSON.parse(JSON.stringify(entries)) as Entries

function entriesOf(choices: StudyChoices, sourceKnowsMortality = false): Entries {
  return { ...designToForm(studyDesignSchema.parse(choices)), sourceKnowsMortality }
}

/** A change that takes the generator and estimators from `fresh`, and keeps the replicates, seed and measures. */
function withStocksOf(fresh: Entries): Change {
  return ({ text: { replicates, nullReplicates, seed }, measure }) => ({
    ...fresh,
    measure,
    text: { ...fresh.text, replicates, nullReplicates, seed },
  })
}

function fromFit(run: FitRun): Change {
  const generator = { kind: 'fit', run: run.id } as const
  const { model } = run.settings
  if (model.family === 'state-space')
    return withStocksOf({ ...entriesOf({ generator }), stateSpaceStock: run.data.id })
  const fresh = entriesOf({ generator, model: modelForStudy(model) }, run.data.stock.mortality !== null)
  fresh.text.tau = String(tauToStudy(findingOf(run)))
  return withStocksOf(fresh)
}

/** Every setting and option is spelled out, since one that is left out would be taken from the run. */
function spelledOut(model: CohortChoices, mortalityIsKnown: boolean): CohortChoices {
  return {
    ...(model.preset && { preset: model.preset }),
    fix: {},
    tieQFrom: {},
    ...resolveCohort(model, mortalityIsKnown),
  }
}

/** The study being designed. Between visits it holds the last one that was loaded or run. */
export const useStudyForm = defineStore('study-form', () => {
  const name = ref('')
  const entries = ref(entriesOf(STARTING_POINTS[0].design))
  /** The entries as presets and loading left them. Whatever differs from this is the user's own work. */
  const baseline = shallowRef(copy(entries.value))
  /** A change that would overwrite the user's own work, held here until they confirm it. */
  const pending = shallowRef<{ change: Change; entries: Entries; lost: string }>()
  /** Rises when the estimators are replaced, so that their fields start afresh. */
  const edition = ref(0)

  const isEdited = computed(() => name.value.trim() !== '' || !isSame(entries.value, baseline.value))
  const mortalityIsKnown = computed(() =>
    entries.value.kind === 'fit' ? entries.value.sourceKnowsMortality : entries.value.kind === 'fished',
  )
  const reading = computed((): ReadDesign => {
    const { kind, estimators, stateSpaceStock } = entries.value
    if (stateSpaceStock !== undefined) return { errors: { run: 'Choose a fit of the cohort model.' } }
    if (kind !== 'fit') return readDesign(entries.value)
    const whole = estimators.map((one) => ({ ...one, model: spelledOut(one.model, mortalityIsKnown.value) }))
    return readDesign({ ...entries.value, estimators: whole })
  })

  function apply(change: Change): void {
    entries.value = copy(change(entries.value))
    baseline.value = copy(change(baseline.value))
    pending.value = undefined
    edition.value++
  }

  function propose(change: Change): void {
    const next = change(entries.value)
    const lost = Object.entries(PARTS)
      .filter(([, of]) => [baseline.value, next].every((other) => !isSame(of(entries.value), of(other))))
      .map(([part]) => part)
    if (lost.length > 0) pending.value = { change, entries: next, lost: listed(lost) }
    else apply(change)
  }

  function begin(change: Change): void {
    name.value = ''
    apply(change)
  }

  function changeKind(kind: GeneratorKind): void {
    const generator = kind === 'fit' ? { kind, run: 1 } : { kind, tau: [0.05, 0.1, 0.2] }
    const fresh = entriesOf({ generator, model: kind === 'paper' ? { preset: 'paper' } : {} })
    fresh.text.run = ''
    propose(withStocksOf(fresh))
  }

  function holds(choices: StudyChoices): boolean {
    return isSame(readDesign(entriesOf(choices)).design, reading.value.design)
  }

  /** Called on leaving the form. If the study was started, its entries stay as the starting point of the next. */
  function close(wasStarted: boolean): void {
    const kept = wasStarted ? entries.value : baseline.value
    begin(() => kept)
  }

  return {
    name,
    entries,
    pending,
    edition,
    isEdited,
    mortalityIsKnown,
    reading,
    apply,
    changeKind,
    holds,
    close,
    choosePreset: (choices: StudyChoices) => propose(() => entriesOf(choices)),
    chooseFit: (run: FitRun) => propose(fromFit(run)),
    // Other screens call these two. They do not ask first, since a closed form holds none of the user's work.
    load: (choices: StudyChoices, knowsMortality = false) => begin(() => entriesOf(choices, knowsMortality)),
    simulateFrom: (run: FitRun) => begin(fromFit(run)),
  }
})
