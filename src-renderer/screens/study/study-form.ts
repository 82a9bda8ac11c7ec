import type { FitRun } from '@shared/results/runs'
import { resolveModel, type ModelChoices } from '@shared/settings/model'
import {
  estimatorSchema,
  studyDesignSchema,
  type GeneratorKind,
  type StudyChoices,
} from '@shared/settings/study'
import { modelForStudy } from '@shared/settings/study-work'
import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import { designToForm, readDesign } from './design-text'
import { STARTING_POINTS } from './starting-points'

/** Every setting is spelled out, since one that is left out would be taken from the run. */
function spelledOut(model: ModelChoices, mortalityIsKnown: boolean): ModelChoices {
  return { ...(model.preset && { preset: model.preset }), ...resolveModel(model, mortalityIsKnown) }
}

/** The study being designed, which stays as it was left while the user looks at other screens. */
export const useStudyForm = defineStore('study-form', () => {
  const name = ref('')
  const entries = ref(designToForm(studyDesignSchema.parse(STARTING_POINTS[0].design)))
  /** Rises when the estimators are replaced, so that their fields start afresh. */
  const edition = ref(0)
  const sourceKnowsMortality = ref(false)
  const mortalityIsKnown = computed(() =>
    entries.value.kind === 'fit' ? sourceKnowsMortality.value : entries.value.kind === 'fished',
  )
  const reading = computed(() => {
    const { kind, estimators } = entries.value
    if (kind !== 'fit') return readDesign(entries.value)
    const whole = estimators.map((one) => ({ ...one, model: spelledOut(one.model, mortalityIsKnown.value) }))
    return readDesign({ ...entries.value, estimators: whole })
  })

  function load(choices: StudyChoices, knowsMortality = false): void {
    name.value = ''
    entries.value = designToForm(studyDesignSchema.parse(choices))
    sourceKnowsMortality.value = knowsMortality
    edition.value++
  }

  /** Starts the stock and its model afresh, and keeps the rest. */
  function changeKind(kind: GeneratorKind): void {
    const { text, measure } = entries.value
    const generator = kind === 'fit' ? { kind, run: 1 } : { kind, tau: [0.05, 0.1, 0.2] }
    load({ generator, model: kind === 'paper' ? { preset: 'paper' } : {}, measure })
    const { replicates, nullReplicates, seed } = text
    Object.assign(entries.value.text, { run: '', replicates, nullReplicates, seed })
  }

  function simulateFrom({ id, settings, data }: FitRun): void {
    if (entries.value.kind !== 'fit') changeKind('fit')
    entries.value.text.run = String(id)
    entries.value.estimators = [estimatorSchema.parse({ model: modelForStudy(settings.model) })]
    sourceKnowsMortality.value = data.stock.mortality !== null
    edition.value++
  }

  function holds(choices: StudyChoices): boolean {
    const { design } = readDesign(designToForm(studyDesignSchema.parse(choices)))
    return JSON.stringify(design) === JSON.stringify(reading.value.design)
  }

  return { name, entries, edition, mortalityIsKnown, reading, load, changeKind, simulateFrom, holds }
})
