<script setup lang="ts">
/** Changes what the consequences assume, and saves mortality by year and age. */
import type { CallInput, FitTarget } from '@shared/api'
import type { Fit, PostFitAnalyses } from '@shared/runs/fit/schema'
import { USUAL_ASSUMPTIONS, type Assumptions } from '@shared/settings/assumptions'
import { computed, ref } from 'vue'
import { api, saveFile } from '../../client'
import ActionMenu from '../../components/ActionMenu.vue'
import { useToasts } from '../../stores/toasts'
import AssumptionsDialog from './AssumptionsDialog.vue'

const props = defineProps<{ target: FitTarget; fit: Fit }>()
const emit = defineEmits<{ done: [fit: Fit, analyses: PostFitAnalyses] }>()
const toasts = useToasts()
const isEditing = ref(false)

async function assume(assumptions: Assumptions): Promise<void> {
  const { fit, target } = props
  emit('done', fit, { assumptions: await api.call('fits.assume', { target, assumptions }) })
  isEditing.value = false
}

async function save(request: Omit<CallInput<'fits.exportMortality'>, 'target'>): Promise<void> {
  await saveFile(await api.call('fits.exportMortality', { target: props.target, ...request }))
}

const MODELS = [
  { model: 'run', words: 'This fit' },
  { model: 'varying', words: 'The assessment with varying M' },
] as const
const FORMATS = [
  { format: 'lowestoft', name: 'Lowestoft' },
  { format: 'csv', name: 'CSV' },
] as const
const exports = computed(() => {
  const isVarying = props.fit.consequences?.models.some(({ sameAs }) => sameAs === 'varying')
  return MODELS.slice(0, isVarying ? 1 : 2).flatMap(({ model, words }) =>
    FORMATS.map(({ format, name }) => ({
      label: `${words}, as ${name}…`,
      run: () => toasts.attempt(() => save({ model, format })),
    })),
  )
})
</script>

<template>
  <div class="row">
    <button type="button" class="button small" @click="isEditing = true">Change the assumptions…</button>
    <ActionMenu label="Save M by year and age" :items="exports" worded />
    <AssumptionsDialog
      v-if="isEditing"
      :assumptions="fit.assumptions ?? USUAL_ASSUMPTIONS"
      @apply="(changed) => toasts.attempt(() => assume(changed))"
      @close="isEditing = false"
    />
  </div>
</template>
