<script setup lang="ts">
import { countScenarios } from '@shared/settings/study'
import { counted } from '@shared/views/numbers'
import { computed, ref } from 'vue'
import TextField from '../../components/fields/TextField.vue'
import PageFrame from '../../components/PageFrame.vue'
import { useOpening } from '../../library/use-opening'
import { useToasts } from '../../stores/toasts'
import ModelForm from '../settings/ModelForm.vue'
import { AXES } from './design-text'
import { STARTING_POINTS, useStudyForm } from './study-form'

const form = useStudyForm()
const toasts = useToasts()
const { startStudy } = useOpening()
const starting = ref(false)

const size = computed(() => {
  const { design, errors } = form.reading
  if (!design) return errors.size ?? 'Put the marked entries right first.'
  const scenarios = countScenarios(design)
  const fits = counted(scenarios * design.replicates, 'fit')
  return `${counted(scenarios, 'scenario')} × ${counted(design.replicates, 'replicate')} = ${fits}`
})

async function start(): Promise<void> {
  const { design } = form.reading
  if (!design) return
  starting.value = true
  await toasts.attempt(() => startStudy(design, form.name.trim() || undefined))
  starting.value = false
}
</script>

<template>
  <PageFrame title="New study">
    <template #actions>
      <p class="numeric" :class="form.reading.design ? 'muted' : 'refusal'" role="status">{{ size }}</p>
      <button class="button primary" form="study" :disabled="!form.reading.design || starting">
        Run the study
      </button>
    </template>
    <form id="study" class="page" @submit.prevent="start">
      <div class="stack">
        <div>
          <h2>How well can τ be known?</h2>
          <p class="muted">
            A study simulates many stocks whose τ is known, fits each, and shows how the estimates fall.
          </p>
        </div>
        <div class="row presets" role="group" aria-label="Presets">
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
        <div class="card fields">
          <div class="across">
            <h2 class="eyebrow">Simulated stocks</h2>
            <p class="muted small">
              List several values, as in 0.05, 0.1, 0.2, and every combination is run. As in the paper,
              nothing is caught.
            </p>
          </div>
          <TextField
            v-for="{ key, label, help } in AXES"
            :key="key"
            v-model="form.text[key]"
            :label="label"
            :help="help"
            :error="form.reading.errors[key]"
          />
        </div>
        <div class="card fields">
          <h2 class="eyebrow across">The run</h2>
          <TextField
            v-model="form.text.replicates"
            label="Replicates"
            help="Simulated stocks for each scenario."
            :error="form.reading.errors.replicates"
          />
          <TextField
            v-model="form.text.seed"
            label="Seed"
            help="The same seed gives the same results."
            :error="form.reading.errors.seed"
          />
          <div class="across">
            <TextField v-model="form.name" label="Name" placeholder="Optional" maxlength="200" />
          </div>
        </div>
      </div>
      <div class="card stack">
        <ModelForm v-model="form.model" title="Fitted model" :mortality-is-known="false" />
      </div>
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

.presets {
  flex-wrap: wrap;
}

[aria-pressed='true'] {
  border-color: var(--accent);
  background: var(--accent-soft);
  color: var(--accent);
}

.fields {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 12px 16px;
}

.across {
  grid-column: 1 / -1;
}

[role='status'] {
  margin-right: 8px;
}

.refusal {
  color: var(--danger);
}
</style>
