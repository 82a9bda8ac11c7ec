<script setup lang="ts">
import { countScenarios, type StudyDesign } from '@shared/settings/study'
import { countFits } from '@shared/settings/study-work'
import { counted, grouped, roughDuration } from '@shared/numbers'
import { computed, onUnmounted, ref } from 'vue'
import { saveFile, textFile } from '../../client'
import AppDialog from '../../components/AppDialog.vue'
import AppIcon from '../../components/AppIcon.vue'
import { INVALID_ENTRIES, useInvalidFields } from '../../components/fields/invalid-fields'
import PageFrame from '../../components/PageFrame.vue'
import ProblemList from '../../components/ProblemList.vue'
import { useOpenActions } from '../../sidebar/use-open-actions'
import { useToasts } from '../../stores/toasts'
import LeaveGuard from '../data/LeaveGuard.vue'
import EstimatorsCard from './EstimatorsCard.vue'
import GeneratorCard from './GeneratorCard.vue'
import RunCard from './RunCard.vue'
import { STARTING_POINTS } from './starting-points'
import { useStudyForm } from './study-form'
import { useEstimate } from './use-estimate'
import './study-fields.css'

const form = useStudyForm()
const toasts = useToasts()
const { startStudy } = useOpenActions()
const starting = ref(false)
const { estimate, problems, isCancelled } = useEstimate(() => form.reading.design)
const hasInvalid = useInvalidFields()
const ready = computed(() => (problems.value.length || hasInvalid.value ? undefined : form.reading.design))

onUnmounted(() => form.close(starting.value))

function describeSize(design: StudyDesign): string {
  const [scenarios, estimators, fits] = [
    countScenarios(design),
    design.estimators?.length ?? 1,
    countFits(design),
  ]
  const factors = [counted(scenarios, 'scenario'), counted(design.replicates, 'replicate')]
  if (estimators > 1) factors.push(counted(estimators, 'estimator'))
  const nulls = fits - scenarios * design.replicates * estimators
  const forPower = nulls > 0 ? ` + ${grouped(nulls)} for power` : ''
  return `${factors.join(' × ')}${forPower} = ${counted(fits, 'fit')}`
}

const size = computed(() => {
  if (ready.value) return describeSize(ready.value)
  if (problems.value.length) return 'This design cannot be run.'
  return form.reading.errors.size ?? INVALID_ENTRIES
})

async function start(): Promise<void> {
  const design = ready.value
  if (!design) return
  starting.value = true
  try {
    await startStudy(design, form.name.trim() || undefined)
  } catch (error) {
    toasts.fail(error)
    starting.value = false
  }
}

const saveDesign = (): Promise<void> =>
  saveFile(textFile('design.json', `${JSON.stringify(ready.value, null, 2)}\n`))
</script>

<template>
  <PageFrame title="New study">
    <template #actions>
      <p class="numeric size" :class="ready ? 'muted' : 'refusal'" role="status">
        {{ size }}
        <strong v-if="ready">{{
          estimate ? roughDuration(estimate.seconds) : isCancelled ? 'not timed' : 'timing…'
        }}</strong>
      </p>
      <button class="button primary" :disabled="!ready || starting" @click="start">Run the study</button>
    </template>
    <form class="page" @submit.prevent>
      <div class="stack">
        <div>
          <h2>How well can τ be known?</h2>
          <p class="muted">
            A study simulates many stocks whose τ is known, fits each, and shows how the estimates fall.
          </p>
        </div>
        <div class="row study-choices" role="group" aria-label="Presets">
          <span class="muted">Presets</span>
          <button
            v-for="{ label, design } in STARTING_POINTS"
            :key="label"
            type="button"
            class="button small"
            :aria-pressed="form.holds(design)"
            @click="form.choosePreset(design)"
          >
            {{ label }}
          </button>
        </div>
        <ProblemList v-if="problems.length" :problems="problems" />
        <GeneratorCard />
        <RunCard />
        <div class="row">
          <button type="button" class="button small" :disabled="!ready" @click="toasts.attempt(saveDesign)">
            <AppIcon name="download" :size="12" />Save the design
          </button>
          <p class="muted small">
            For <code>taufit study</code>, or <code>taufit submit</code> on a Slurm cluster.
          </p>
        </div>
      </div>
      <EstimatorsCard :key="form.edition" />
    </form>
    <AppDialog
      :open="form.pending !== undefined"
      title="Replace your entries?"
      :description="`This replaces what you entered for ${form.pending?.lost}.`"
      submit-label="Replace them"
      @submit="form.pending && form.apply(form.pending.change)"
      @update:open="form.pending = undefined"
    />
    <LeaveGuard
      :unsaved="form.isEdited && !starting"
      description="This study has not been run, so its name, estimators and other entries would be lost."
    />
  </PageFrame>
</template>

<style scoped>
form {
  display: grid;
  grid-template-columns: minmax(0, 860px) clamp(264px, 24vw, 380px);
  align-items: start;
  gap: 14px;
}

.size {
  margin-right: 8px;
  line-height: 1.25;
  text-align: right;
}

strong {
  display: inline-block;
  min-width: 84px;
  margin-left: 8px;
  color: var(--text);
  font-weight: 500;
}

.refusal {
  color: var(--danger);
}
</style>
