<script setup lang="ts">
import type { StudyRun } from '@shared/runs/study/schema'
import { grouped, roughDuration } from '@shared/numbers'
import { computed, ref } from 'vue'
import { api } from '../../client'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'

const { study } = defineProps<{ study: StudyRun }>()
const storedItems = useStoredItems()
const toasts = useToasts()
const busy = ref(false)
const isRunning = computed(() => study.status === 'running')

const timeLeft = computed(() => {
  const { finished, total, seconds } = study
  const byPace = finished > 0 ? (seconds * (total - finished)) / finished : null
  const left = isRunning.value ? (storedItems.progress.get(study.id)?.secondsLeft ?? null) : byPace
  return left === null ? '' : `${roughDuration(left)} left`
})

async function toggle(): Promise<void> {
  busy.value = true
  // Before resuming, drop the last progress event, whose status would hide that the study is running again.
  if (!isRunning.value) storedItems.progress.delete(study.id)
  await toasts.attempt(() =>
    api.call(isRunning.value ? 'studies.cancel' : 'studies.resume', { id: study.id }),
  )
  await storedItems.refresh()
  busy.value = false
}
</script>

<template>
  <div class="row progress numeric">
    <span>{{ grouped(study.finished) }} of {{ grouped(study.total) }} fits</span>
    <progress class="grow" aria-label="Fits finished" :value="study.finished" :max="study.total" />
    <span class="muted left">{{ timeLeft }}</span>
    <button class="button" :class="{ primary: !isRunning }" :disabled="busy" @click="toggle">
      {{ isRunning ? 'Cancel' : 'Resume' }}
    </button>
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
