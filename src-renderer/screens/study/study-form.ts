import { listed } from '@shared/numbers'
import type { FitRun } from '@shared/runs/fit/schema'
import { findingOf } from '@shared/results/verdict'
import { resolveCohort } from '@shared/settings/cohort'
import type { ModelChoices } from '@shared/settings/model'
import { resolveAdditions } from '@shared/settings/state-space/settings'
import { studyDesignSchema, type GeneratorKind, type StudyChoices } from '@shared/settings/study'
import { knowsMortality, modelForStudy } from '@shared/settings/study-work'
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
}

type Change = (entries: Entries) => Entries

/** The parts of the form, under the names that the "Replace your entries?" dialog gives them. */
const PARTS: Record<string, (entries: Entries) => unknown> = {
  'the simulated stocks': ({ text, scenarios }) => [scenarios, AXES.map(({ key }) => text[key])],
  'the estimators': ({ estimators }) => estimators,
  'the run': ({ text, measure }) => [text.replicates, text.nullReplicates, text.seed, measure],
}

const USUAL_TAUS = [0.05, 0.1, 0.2]

/** What the form holds when a kind of stock is chosen. */
const FIRST_DESIGNS: Record<GeneratorKind, StudyChoices> = {
  paper: { generator: { kind: 'paper', tau: USUAL_TAUS }, model: { preset: 'paper' } },
  fished: { generator: { kind: 'fished', tau: USUAL_TAUS } },
  messy: { generator: { kind: 'messy', scenario: ['clean', 'varying-m'] } },
  fit: { generator: { kind: 'fit', run: 1 } },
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
  const fresh = entriesOf({ generator, model: modelForStudy(model) }, run.data.stock.mortality !== null)
  fresh.text.tau = String(tauToStudy(findingOf(run)))
  return withStocksOf(fresh)
}

/** Every setting and option is spelled out, since one that is left out would be taken from the run. */
function spelledOut(model: ModelChoices, mortalityIsKnown: boolean): ModelChoices {
  if (model.family === 'state-space') return { fix: {}, ...model, ...resolveAdditions(model) }
  return {
    family: 'cohort',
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
    knowsMortality(entries.value, { mortalityIsKnown: entries.value.sourceKnowsMortality }),
  )
  const reading = computed((): ReadDesign => {
    const { kind, estimators } = entries.value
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
    const fresh = entriesOf(FIRST_DESIGNS[kind])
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
    load: (choices: StudyChoices, sourceKnowsMortality = false) =>
      begin(() => entriesOf(choices, sourceKnowsMortality)),
    simulateFrom: (run: FitRun) => begin(fromFit(run)),
  }
})
