<script setup lang="ts">
import type { Fit } from '@shared/runs/fit/schema'
import type { ModelChoices } from '@shared/settings/model'
import { describeRuns } from '@shared/settings/option-text'
import { omits, type Omission } from '@shared/settings/options'
import { CATCH } from '@shared/settings/state-space/structure'
import { grouped } from '@shared/numbers'
import { computed, reactive } from 'vue'
import SelectField from '../../components/fields/SelectField.vue'
import TextField from '../../components/fields/TextField.vue'
import { addOmission } from './edit-options'
import OptionDialog from './OptionDialog.vue'
import { readRanges } from '@shared/number-text'
import { useSurveyChoice } from './use-survey-choice'

const LABELS = { year: 'Years', age: 'Ages', cohort: 'Cohorts' }

const { fit, choices } = defineProps<{ fit: Fit; choices: ModelChoices }>()
const { result } = fit
const { axis } = fit.data.stock.catch

const choice = useSurveyChoice(result)
const typed = reactive({ year: '', age: '', cohort: '' })
const fields = computed(() =>
  (['year', axis] as const).map((key) => {
    const known = choice.indices.map((index) => index[key])
    return {
      key,
      help: `Any of ${describeRuns(known)}. Blank is all of them.`,
      ...readRanges(typed[key], known, `No ${noun.value} has`),
    }
  }),
)
const omission = computed((): Omission => ({
  ...(choice.survey !== undefined && { survey: choice.survey }),
  ...Object.fromEntries(fields.value.flatMap(({ key, values }) => (values ? [[key, values]] : []))),
}))
const hasCatch = result.model.family === 'state-space'
/** The catches or the indices, whichever are being left out. */
const inUse = computed(() =>
  result.fitted.filter(({ survey }) => (hasCatch && survey === CATCH) === choice.isCatch),
)
const noun = computed(() => (choice.isCatch ? 'catch' : 'index'))
const count = computed(() => inUse.value.filter((index) => omits(omission.value, index)).length)
const obstacle = computed(() => {
  if (fields.value.some(({ error }) => error)) return 'Nothing is left out until the entries are valid.'
  if (Object.keys(omission.value).length === 0) return `Choose a survey, some years or some ${axis}s.`
  if (count.value === 0) return `No ${noun.value} matches all of these.`
  return count.value === inUse.value.length ? `That would leave no ${noun.value} to fit.` : undefined
})
const changed = computed(() =>
  obstacle.value ? undefined : addOmission(choices, omission.value, inUse.value),
)
</script>

<template>
  <OptionDialog
    :title="hasCatch ? 'Leave out indices or catches' : 'Leave out survey indices'"
    :description="`Those that match every entry are left out of this fit. The data ${hasCatch ? '' : 'and the catches '}stay as they are.`"
    submit-label="Leave them out"
    :choices="choices"
    :changed="changed"
  >
    <SelectField v-model="choice.position" :label="hasCatch ? 'Fleet' : 'Survey'" :options="choice.options" />
    <TextField
      v-for="{ key, help, error } in fields"
      :key="key"
      v-model="typed[key]"
      :label="LABELS[key]"
      :help="help"
      :error="error"
    />
    <p role="status">
      {{
        obstacle ??
        `This leaves out ${grouped(count)} of the ${grouped(inUse.length)} ${choice.isCatch ? 'catches' : 'indices'} in use.`
      }}
    </p>
  </OptionDialog>
</template>
