<script setup lang="ts">
import { listed } from '@shared/numbers'
import type { StockVersion } from '@shared/results/runs'
import { ref } from 'vue'
import { useRouter } from 'vue-router'
import { api } from '../../client'
import CalloutBox from '../../components/CalloutBox.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'
import { useDataEditor } from './data-editor'

const { saved } = defineProps<{ saved: StockVersion }>()
const { changed } = useDataEditor()
const router = useRouter()
const storedItems = useStoredItems()
const toasts = useToasts()
const { value: gains } = useLoaded(() => api.call('stocks.gains', { id: saved.id }))
const reading = ref(false)

async function reread(): Promise<void> {
  reading.value = true
  await toasts.attempt(async () => {
    const { version } = await api.call('stocks.reread', { id: saved.id, version: saved.version })
    toasts.show(`Saved as version ${version}. Runs on earlier versions are kept.`)
    await storedItems.refresh()
    await router.replace({ query: {} })
  })
  reading.value = false
}
</script>

<template>
  <CalloutBox v-if="gains?.length" tone="info">
    <p>
      This stock’s files also hold {{ listed(gains) }}, for the state-space model.
      <template v-if="changed">Saving your changes adds them too.</template>
    </p>
    <template #action
      ><button v-if="!changed" class="button small" :disabled="reading" @click="reread">
        Add them as a new version
      </button></template
    >
  </CalloutBox>
</template>
