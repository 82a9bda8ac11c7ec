<script setup lang="ts">
import { figureToCsv } from '@shared/views/table-text'
import type { Figure } from '@shared/views/tree'
import { computed } from 'vue'
import { api, saveFile, textFile } from '../client'
import { useFileName } from '../composables/use-file-name'
import { useToasts } from '../stores/toasts'
import ActionMenu from './ActionMenu.vue'
import CaveatLine from './CaveatLine.vue'
import ChartCanvas from './ChartCanvas.vue'
import type { MenuItem } from './menu-item'

const { figure } = defineProps<{ figure: Figure }>()
const toasts = useToasts()
const fileName = useFileName()

const description = computed(() => `${figure.title}: ${figure.chart.y.label} against ${figure.chart.x.label}`)

async function save(format: 'svg' | 'png' | 'csv'): Promise<void> {
  const name = await fileName(figure.id, format)
  await saveFile(
    format === 'csv'
      ? textFile(name, figureToCsv(figure))
      : { ...(await api.call('figures.render', { figure: { ...figure }, format })), name },
  )
}

const formats: MenuItem[] = (['svg', 'png', 'csv'] as const).map((format) => ({
  label: `Save as ${format.toUpperCase()}`,
  run: () => toasts.attempt(() => save(format)),
}))
</script>

<template>
  <figure class="card" :class="`size-${figure.size}`" :aria-label="figure.title">
    <div>
      <div class="heading">
        <p class="grow">{{ figure.title }}</p>
        <span v-if="figure.status" class="badge" :class="figure.status === 'pass' ? 'accent' : 'warning'">
          {{ figure.status === 'pass' ? 'Pass' : 'Caution' }}
        </span>
        <ActionMenu :label="`Save figure: ${figure.title}`" icon="download" :items="formats" />
      </div>
      <CaveatLine v-if="figure.caveat" :text="figure.caveat" />
    </div>
    <ChartCanvas class="plot" :spec="figure.chart" :label="description" />
    <figcaption v-if="figure.caption" class="muted small">{{ figure.caption }}</figcaption>
  </figure>
</template>

<style scoped>
figure {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  padding: 10px 14px 12px;
}

.heading {
  display: flex;
  margin-right: -6px;
  font-weight: 600;
  overflow-wrap: anywhere;
}

.heading p {
  padding-top: 3px;
}

.badge {
  align-self: center;
  margin-right: 4px;
}

.plot {
  height: 270px;
}

.size-wide .plot {
  height: 300px;
}

.size-small {
  gap: 2px;
  padding: 6px 10px 8px;
  font-size: 12.5px;
}

.size-small .plot {
  height: 170px;
}
</style>
