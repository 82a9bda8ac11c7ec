<script setup lang="ts">
import { countScenarios, type StudyDesign } from '@shared/settings/study'
import { countFits } from '@shared/settings/study-work'
import { counted, grouped, roughDuration } from '@shared/numbers'
import { computed, ref } from 'vue'
import { saveFile, textFile } from '../../client'
import AppIcon from '../../components/AppIcon.vue'
import PageFrame from '../../components/PageFrame.vue'
import ProblemList from '../../components/ProblemList.vue'
import { useOpening } from '../../library/use-opening'
import { useToasts } from '../../stores/toasts'
import EstimatorsCard from './EstimatorsCard.vue'
import GeneratorCard from './GeneratorCard.vue'
import RunCard from './RunCard.vue'
import { STARTING_POINTS } from './starting-points'
import { useStudyForm } from './study-form'
import { useEstimate } from './use-estimate'
import './study-fields.css'

const form = useStudyForm()
const toasts = useToasts()
const { startStudy } = useOpening()
const starting = ref(false)
const { estimate, problems } = useEstimate(() => form.reading.design)
const ready = computed(() => (problems.value.length ? undefined : form.reading.design))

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
  return form.reading.errors.size ?? 'Put the marked entries right first.'
})

async function start(): Promise<void> {
  const design = ready.value
  if (!design) return
  starting.value = true
  await toasts.attempt(() => startStudy(design, form.name.trim() || undefined))
  starting.value = false
}

const saveDesign = (): Promise<void> =>
  saveFile(textFile('design.json', `${JSON.stringify(ready.value, null, 2)}\n`))
</script>

<template>
  <PageFrame title="New study">
    <template #actions>
      <p class="numeric size" :class="ready ? 'muted' : 'refusal'" role="status">
        {{ size }}
        <strong v-if="ready">{{ estimate ? roughDuration(estimate.seconds) : 'timing…' }}</strong>
      </p>
      <button class="button primary" form="study" :disabled="!ready || starting">Run the study</button>
    </template>
    <form id="study" class="page" @submit.prevent="start">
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
            @click="form.load(design)"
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
