import { STUDY_PRESETS, studyDesignSchema, type StudyChoices } from '@shared/settings/study'
import { defineStore } from 'pinia'
import { computed, ref, shallowRef } from 'vue'
import { designToText, readDesign } from './design-text'

export const STARTING_POINTS: { label: string; design: StudyChoices }[] = [
  { label: 'The paper’s Table 1', design: STUDY_PRESETS['paper-table-1'] },
  {
    label: 'Longer series',
    design: {
      generator: { kind: 'paper', tau: [0.05, 0.1], years: [10, 20, 40] },
      model: { preset: 'paper' },
      replicates: 500,
    },
  },
  {
    label: 'Ignored year effects',
    design: {
      generator: { kind: 'paper', tau: [0, 0.1], omega: [0, 0.1, 0.2] },
      model: { preset: 'paper' },
      replicates: 500,
    },
  },
]

/** The study being designed, which stays as it was left while the user looks at other screens. */
export const useStudyForm = defineStore('study-form', () => {
  const first = studyDesignSchema.parse(STARTING_POINTS[0].design)
  const name = ref('')
  const text = ref(designToText(first))
  const model = shallowRef(first.model)
  const reading = computed(() => readDesign(text.value, model.value))

  function load(choices: StudyChoices): void {
    const design = studyDesignSchema.parse(choices)
    name.value = ''
    text.value = designToText(design)
    model.value = design.model
  }

  function holds(choices: StudyChoices): boolean {
    return JSON.stringify(studyDesignSchema.parse(choices)) === JSON.stringify(reading.value.design)
  }

  return { name, text, model, reading, load, holds }
})
