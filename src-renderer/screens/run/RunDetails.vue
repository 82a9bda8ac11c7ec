<script setup lang="ts">
import { kindOf, type Run } from '@shared/runs'
import { computed } from 'vue'
import { describeTime } from '../../sidebar/marks'
import { useItemMenus } from '../../sidebar/use-item-menus'
import { useStoredItems } from '../../stores/stored-items'
import AnalysisProgress from '../analyses/AnalysisProgress.vue'
import { useStudyForm } from '../study/study-form'

const { run } = defineProps<{ run: Run }>()
const storedItems = useStoredItems()
const { editRun } = useItemMenus()
const stock = computed(() => storedItems.stock(run.stockId))
</script>

<template>
  <div class="row">
    <p class="muted grow truncate">
      Run {{ run.id }} · {{ describeTime(run.createdAt) }} ·
      <template v-if="stock">
        <RouterLink
          :to="{ path: `/stocks/${stock.id}/data`, query: run.outdated ? { version: run.stockVersion } : {} }"
          >{{ stock.name }}</RouterLink>, data version {{ run.stockVersion
        }}{{ run.outdated ? ` of ${stock.version}` : '' }}
      </template>
      <template v-else>{{ kindOf(run).nounWithoutStock ?? kindOf(run).noun }}</template>
    </p>
    <AnalysisProgress
      v-if="run.kind === 'fit' && run.verdict?.provisional"
      name="calibration"
      :target="{ runId: run.id }"
      :fit="run"
    />
    <RouterLink
      v-if="run.kind === 'fit' && run.status === 'done'"
      class="button quiet small"
      to="/studies/new"
      @click="useStudyForm().simulateFrom(run)"
    >
      Study this fit
    </RouterLink>
    <button class="button quiet small" @click="editRun(run)">
      {{ run.notes ? 'Edit notes' : 'Add notes' }}
    </button>
  </div>
  <p v-if="run.notes" class="notes">{{ run.notes }}</p>
</template>

<style scoped>
.notes {
  padding-left: 12px;
  border-left: 2px solid var(--border-strong);
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
