<script setup lang="ts">
import type { StockSummary } from '@shared/results/runs'
import { computed, ref, watch } from 'vue'
import { useRoute } from 'vue-router'
import AppIcon from '../components/AppIcon.vue'
import DraftRow from './DraftRow.vue'
import SidebarRow from './SidebarRow.vue'
import { stockMarks } from './marks'
import RunList from './RunList.vue'
import { useItemMenus } from './use-item-menus'

const props = defineProps<{ stock: StockSummary; startOpen: boolean }>()
const route = useRoute()
const { stockMenu } = useItemMenus()

const current = computed(() => Number(route.params.id) === props.stock.id)
const open = ref(props.startOpen || current.value)
watch(current, () => (open.value ||= current.value))
</script>

<template>
  <li>
    <SidebarRow
      class="stock"
      :to="`/stocks/${stock.id}/${stock.draft ? 'fit' : 'data'}`"
      :name="stock.name"
      :marks="stockMarks(stock)"
      :menu="stockMenu(stock)"
      :current="current"
    >
      <button
        class="button quiet icon"
        :aria-label="`Fits of ${stock.name}`"
        :aria-expanded="open"
        @click="open = !open"
      >
        <AppIcon name="chevron" :size="12" />
      </button>
    </SidebarRow>
    <div v-if="open" class="fits">
      <DraftRow :stock="stock" />
      <RunList :stock-id="stock.id" :first="5" :empty="stock.draft ? undefined : 'Not fitted yet.'" />
    </div>
  </li>
</template>

<style scoped>
.stock {
  font-weight: 600;
}

[aria-expanded='true'] svg {
  rotate: 90deg;
}

.fits {
  margin: 2px 0 6px 12px;
  padding-left: 5px;
  border-left: 1px solid var(--border);
}
</style>
