<script setup lang="ts">
import { isOptional, LEFT_OUT_BY_CHOICE } from '@shared/stock/loading'
import type { Survey } from '@shared/stock/stock'
import { computed, useTemplateRef, watch } from 'vue'
import CheckField from '../../components/fields/CheckField.vue'
import { ownValue, withChoices, withSurveyListed, withTiming } from './draft'
import NumberSetting from './NumberSetting.vue'
import { useDataEditor } from './data-editor'

const { draft, change, stock, readChoices, notices, editable, panes } = useDataEditor()
const choices = computed(() => draft.value.choices)
const surveys = computed(() => stock.value?.surveys.filter(isOptional) ?? [])

const isCopy = ({ leftOut = LEFT_OUT_BY_CHOICE }: Survey): boolean => leftOut !== LEFT_OUT_BY_CHOICE
const isPartlyCopy = ({ name }: Survey): boolean =>
  notices.value.some(
    ({ code, cells }) =>
      code === 'survey-copied' && cells?.some((cell) => cell.table === 'survey' && cell.survey === name),
  )

/**
 * Whether a survey is to be fitted. The user's choices are checked first, since the preview of the stock lags
 * behind them.
 */
function isTicked({ name, leftOut }: Survey): boolean {
  const { leaveOut, keep } = choices.value
  if (leaveOut?.includes(name)) return false
  return (
    keep?.includes(name) === true ||
    leftOut === undefined ||
    readChoices.value.leaveOut?.includes(name) === true
  )
}

const keepWhole = (name: string, isOn: boolean): void =>
  change(withSurveyListed(draft.value, 'keep', name, isOn))

/**
 * Ticking a survey undoes the user's own choice to leave it out. If Taufit left it out as a copy, ticking overrides
 * that.
 */
function tick({ name }: Survey, isOn: boolean): void {
  if (isOn && !choices.value.leaveOut?.includes(name)) keepWhole(name, true)
  else change(withSurveyListed(draft.value, 'leaveOut', name, !isOn))
}

const hasPlusGroup = computed({
  get: () => (choices.value.plusGroup ?? stock.value?.plusGroup) !== 'none',
  set: (on: boolean) => change(withChoices(draft.value, { plusGroup: on ? 'oldest' : 'none' })),
})

const isAsWritten = computed({
  get: () => choices.value.asWritten === true,
  set: (on: boolean) => change(withChoices(draft.value, { asWritten: on || undefined })),
})

const mortalityInFiles = computed(() => {
  const mortality = stock.value?.mortality
  if (choices.value.mortality !== undefined || mortality === undefined) return 'as in the files'
  if (mortality === null) return 'none given'
  return typeof mortality === 'number' ? String(mortality) : 'from its table'
})

const timings = useTemplateRef<HTMLElement>('timings')
watch(panes.notice, (notice) => {
  if (notice?.code !== 'timing-unknown') return
  const position = surveys.value.findIndex(({ name }) => notice.message.includes(`"${name}"`))
  timings.value?.querySelectorAll<HTMLElement>('.input').item(Math.max(position, 0)).focus()
})

function timingInFiles({ timing, cells }: Survey): string {
  if (cells.some((cell) => cell.timing !== undefined)) return 'varies'
  return timing === null ? 'unknown' : String(Number(timing.toFixed(4)))
}
</script>

<template>
  <section class="card side-card" aria-label="Assumptions">
    <h2>Assumptions</h2>
    <fieldset class="stack" :disabled="!editable">
      <CheckField
        v-if="stock?.catch.axis !== 'cohort'"
        v-model="hasPlusGroup"
        label="The oldest catch age is a plus group"
        help="The state-space model fits it as one. The cohort model leaves it out."
      />
      <CheckField
        v-if="stock?.doubts || isAsWritten || readChoices.asWritten"
        v-model="isAsWritten"
        label="Take the data as written"
        help="Taufit then does not conclude from the values that they are shares, lengths or a plus group."
      />
      <div class="settings">
        <NumberSetting
          label="Known natural mortality"
          :value="choices.mortality"
          :most="Number.MAX_VALUE"
          rule="Give a yearly rate of 0 or more, such as 0.2."
          :placeholder="mortalityInFiles"
          @set="change(withChoices(draft, { mortality: $event }))"
        />
        <p class="muted small">One rate for all years and ages, in place of any table.</p>
      </div>
      <div v-if="surveys.length > 0" ref="timings" class="settings">
        <h3 class="eyebrow">Surveys to fit, and their timing</h3>
        <div v-for="survey in surveys" :key="survey.name" class="survey">
          <input
            type="checkbox"
            :aria-label="`Fit ${survey.name}`"
            :checked="isTicked(survey)"
            @change="tick(survey, ($event.target as HTMLInputElement).checked)"
          />
          <NumberSetting
            :label="survey.name"
            :aria-label="`Timing of ${survey.name}`"
            :value="ownValue(choices.timing, survey.name)"
            :most="1"
            rule="Give a fraction of the year, from 0 to 1."
            :placeholder="timingInFiles(survey)"
            @set="change(withTiming(draft, survey.name, $event))"
          />
          <p v-if="isCopy(survey)" class="muted small">
            It is {{ survey.leftOut }}. Tick it to fit it anyway.
          </p>
          <p v-else-if="survey.biomass" class="muted small">
            An index of biomass, for the state-space model only.
          </p>
          <p v-else-if="isPartlyCopy(survey)" class="muted small">
            The values that repeat another survey are left out.
            <button class="link" @click="keepWhole(survey.name, true)">Fit it whole</button>
          </p>
          <p v-else-if="choices.keep?.includes(survey.name) && isTicked(survey)" class="muted small">
            It is fitted whole, as you chose.
            <button class="link" @click="keepWhole(survey.name, false)">Take that back</button>
          </p>
        </div>
        <p class="muted small">Timing is a fraction of the year: 0 is 1 January, 0.5 is 1 July.</p>
      </div>
    </fieldset>
  </section>
</template>

<style scoped>
fieldset {
  min-width: 0;
  margin: 4px 0 0;
  padding: 0;
  border: 0;
}

.settings {
  display: grid;
  gap: 4px;
}

.settings :deep(.field) {
  grid-template-columns: minmax(0, 1fr) 112px;
  align-items: center;
  gap: 0 8px;
  overflow-wrap: anywhere;
}

.settings :deep(.field > div) {
  grid-column: 1 / -1;
}

.survey {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 8px;
}

.survey > p {
  grid-column: 2;
  margin: -6px 0 4px;
  overflow-wrap: anywhere;
}

.survey > input {
  margin-top: 8px;
}
</style>
