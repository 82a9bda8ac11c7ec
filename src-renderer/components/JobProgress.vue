<script setup lang="ts">
/** A job's progress bar, time left and Cancel button. It must be placed inside a row. */
import { timeLeft } from '@shared/numbers'
import type { JobForm } from '../composables/job-form'
import { useToasts } from '../stores/toasts'

const { form } = defineProps<{ form: JobForm; doing: string; noun: string }>()
const toasts = useToasts()
</script>

<template>
  <span class="spinner" />
  <span role="status">{{ doing }}…</span>
  <progress class="grow" :aria-label="`Share of the ${noun} done`" :value="form.progress?.share ?? 0" />
  <span class="muted numeric left">{{ timeLeft(form.progress?.secondsLeft ?? null) }}</span>
  <button class="button" :disabled="!form.progress" @click="toasts.attempt(() => form.cancel())">
    Cancel
  </button>
</template>

<style scoped>
.left {
  min-width: 120px;
  text-align: right;
}
</style>
