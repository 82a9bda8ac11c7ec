<script setup lang="ts">
import type { StudyRun } from '@shared/results/runs'
import { grouped } from '@shared/views/numbers'
import { computed } from 'vue'
import { api } from '../../client'
import { useLibrary } from '../../stores/library'
import { useToasts } from '../../stores/toasts'

const { study } = defineProps<{ study: StudyRun }>()
const library = useLibrary()
const toasts = useToasts()

const timeLeft = computed(() => {
  const seconds = library.progress.get(study.id)?.secondsLeft ?? null
  if (seconds === null) return ''
  if (seconds < 90) return `about ${Math.ceil(seconds)} s left`
  if (seconds < 5400) return `about ${Math.round(seconds / 60)} min left`
  return `about ${(seconds / 3600).toFixed(1)} h left`
})

async function cancel(): Promise<void> {
  await api.call('studies.cancel', { id: study.id })
  await library.refresh()
}
</script>

<template>
  <div class="row progress numeric">
    <span>{{ grouped(study.finished) }} of {{ grouped(study.total) }} fits</span>
    <progress class="grow" aria-label="Fits finished" :value="study.finished" :max="study.total" />
    <span class="muted left">{{ timeLeft }}</span>
    <button class="button" @click="toasts.attempt(cancel)">Cancel</button>
  </div>
</template>

<style scoped>
.progress {
  position: sticky;
  top: 0;
  z-index: 2;
  gap: 16px;
  padding: 8px var(--gutter);
  border-bottom: 1px solid var(--border);
  background: var(--page);
}

span {
  min-width: 130px;
}

.left {
  text-align: right;
}
</style>
