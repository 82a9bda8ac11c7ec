<script setup lang="ts">
import { computed } from 'vue'
import { api } from '../../client'
import { useLoaded } from '../../composables/use-loaded'
import DraftRow from '../../sidebar/DraftRow.vue'
import RunRow from '../../sidebar/RunRow.vue'
import { useStoredItems } from '../../stores/stored-items'

const storedItems = useStoredItems()
const { value: page } = useLoaded(() => api.call('runs.list', { limit: 4 }), [() => storedItems.revision])
const drafts = computed(() =>
  (storedItems.stocks ?? []).filter(({ draft }) => draft?.keptAs === null).slice(0, 2),
)
</script>

<template>
  <section v-if="drafts.length || page?.runs.length" aria-labelledby="recent-work">
    <h2 id="recent-work" class="eyebrow">Recent work</h2>
    <ul class="card plain-list">
      <li v-for="stock in drafts" :key="`draft ${stock.id}`"><DraftRow :stock="stock" alone /></li>
      <li v-for="run in page?.runs" :key="run.id"><RunRow :run="run" alone /></li>
    </ul>
  </section>
</template>

<style scoped>
ul {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 0 12px;
  margin-top: 8px;
  padding: 8px;
}
</style>
