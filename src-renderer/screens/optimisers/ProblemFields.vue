<script setup lang="ts">
import type { BenchmarkCatalogue } from '@shared/runs/benchmark/schema'
import { LABELS } from '@shared/settings/labels'
import { PROBLEM_SETS } from '@shared/settings/benchmark'
import { computed, watchEffect } from 'vue'
import CheckField from '../../components/fields/CheckField.vue'
import FormField from '../../components/fields/FormField.vue'
import NumberField from '../../components/fields/NumberField.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import ModelSummary from '../settings/ModelSummary.vue'
import { stockChoice, useBenchmarkForm } from './benchmark-form'

const { problems, methods } = defineProps<BenchmarkCatalogue>()
const storedItems = useStoredItems()
const form = useBenchmarkForm()

const groups = computed(() => {
  const sets = [...PROBLEM_SETS].map(([id, { name }]) => ({ id, name }))
  // A run from the command line may have its own list of problems, which is offered as one more set.
  if (form.problem.includes(',')) sets.push({ id: form.problem, name: form.problem.replaceAll(',', ', ') })
  return [
    {
      label: 'The likelihood of a stock',
      options: (storedItems.stocks ?? []).map(({ id, name }) => ({ id: stockChoice(id), name })),
    },
    { label: 'In two variables, with paths', options: problems.filter(({ sizes }) => sizes.most === 2) },
    { label: 'In more variables', options: problems.filter(({ sizes }) => sizes.most > 2) },
    { label: 'Sets of test problems', options: sets },
  ].filter(({ options }) => options.length > 0)
})

const members = computed(() => {
  const ids = form.problem.split(',').flatMap((id) => PROBLEM_SETS.get(id)?.problems ?? id)
  return problems.filter(({ id }) => ids.includes(id))
})
const help = computed(() => (members.value.length === 1 ? members.value[0].source : undefined))

/** The sizes that every chosen problem comes in. */
const sizes = computed(() => {
  const all = members.value.map((problem) => problem.sizes)
  const [least, most] = [Math.max(...all.map((one) => one.least)), Math.min(...all.map((one) => one.most))]
  const step = Math.max(...all.map((one) => one.multipleOf))
  return {
    canVary: least < most,
    usual: all.length === 1 ? `Blank is ${all[0].usual}.` : 'Blank leaves each at its usual size.',
    expected: `a ${step > 1 ? `multiple of ${step}` : 'whole number'} from ${least} to ${most}`,
    accepts: (n: number | null) => n === null || (n >= least && n <= most && n % step === 0),
  }
})

const { value: fit } = useLoaded(
  () => form.fit(),
  [() => form.stockId, () => form.loadedFit, () => storedItems.revision],
)
const inner = computed(() =>
  methods
    .filter(({ id }) => id === fit.value?.inner && id !== 'newton')
    .map(({ name }) => `${LABELS.inner}: ${name}`),
)

// The chosen stock may have been deleted since.
watchEffect(() => {
  if (form.stockId !== null && storedItems.stocks && !storedItems.stock(form.stockId))
    form.choose(problems[0].id)
})
</script>

<template>
  <FormField v-slot="{ control }" label="Problem" :help="help">
    <select
      v-bind="control"
      class="input"
      :value="form.problem"
      @change="form.choose(($event.target as HTMLSelectElement).value)"
    >
      <optgroup v-for="{ label, options } in groups" :key="label" :label="label">
        <option v-for="{ id, name } in options" :key="id" :value="id">{{ name }}</option>
      </optgroup>
    </select>
  </FormField>
  <template v-if="form.stockId === null">
    <NumberField
      v-if="sizes.canVary"
      :key="form.problem"
      v-model="form.n"
      :label="LABELS.n"
      whole
      :help="sizes.usual"
      :expected="sizes.expected"
      :accepts="sizes.accepts"
    />
    <CheckField
      v-model="form.noise"
      :label="LABELS.noise"
      help="Up to 1e-4 of each value, as in the papers."
    />
  </template>
  <template v-else>
    <p v-if="form.loadedFit" class="muted small">
      The model is that of the earlier comparison.
      <button type="button" class="button quiet small" @click="form.loadedFit = null">
        Use the Fit tab’s
      </button>
    </p>
    <p v-else class="muted small">
      The model is the one on its <RouterLink :to="`/stocks/${form.stockId}/fit`">Fit</RouterLink> tab, and
      each method takes the place of the outer optimiser.
    </p>
    <ModelSummary v-if="fit" :choices="fit.model" :more="inner" />
    <NumberField
      v-model="form.innerTolerance"
      :label="LABELS.innerTolerance"
      help="Blank solves for the random effects tightly. A loose one, such as 0.1, makes the values noisy."
      expected="a number above 0, or nothing"
      :accepts="(value) => value === null || value > 0"
    />
  </template>
</template>
