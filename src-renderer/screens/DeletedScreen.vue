<script setup lang="ts">
import { kindOf, type DeletedItem } from '@shared/runs'
import { computed, ref } from 'vue'
import { useRouter } from 'vue-router'
import { api } from '../client'
import EmptyState from '../components/EmptyState.vue'
import PageFrame from '../components/PageFrame.vue'
import { useLoaded } from '../composables/use-loaded'
import { describeTime } from '../sidebar/marks'
import { useStoredItems } from '../stores/stored-items'
import { useToasts } from '../stores/toasts'

const PAGE = 50
const nounOf = (kind: DeletedItem['kind']): string =>
  kind === 'stock' ? 'Stock, with its runs' : kindOf({ kind }).noun

const router = useRouter()
const storedItems = useStoredItems()
const toasts = useToasts()
const limit = ref(PAGE)
const { value: found, problems } = useLoaded(
  () => api.call('runs.deleted', { limit: limit.value + 1 }),
  [limit, () => storedItems.revision],
)
const items = computed(() => found.value?.slice(0, limit.value) ?? [])

function describe({ kind, stock, deletedAt }: DeletedItem): string {
  return `${nounOf(kind)}${stock === null ? '' : ` of ${stock}`} · deleted ${describeTime(deletedAt)}`
}

async function restore({ kind, id, name }: DeletedItem): Promise<void> {
  const group = kind === 'stock' ? 'stocks' : 'runs'
  await api.call(`${group}.restore`, { id })
  await storedItems.refresh()
  toasts.show(`Restored “${name}”.`, { label: 'Open', run: () => router.push(`/${group}/${id}`) })
}
</script>

<template>
  <PageFrame title="Deleted items">
    <EmptyState v-if="problems.length" title="They could not be listed" :problems="problems" />
    <div v-else-if="items.length" class="page stack">
      <p class="muted">Deleting erases nothing. Restoring a run brings back its stock too.</p>
      <ul class="plain-list card">
        <li v-for="item in items" :key="`${item.kind} ${item.id}`" class="row">
          <div class="grow">
            <div class="truncate">{{ item.name }}</div>
            <div class="muted small truncate">{{ describe(item) }}</div>
          </div>
          <button
            class="button"
            :aria-label="`Restore ${item.name}`"
            @click="toasts.attempt(() => restore(item))"
          >
            Restore
          </button>
        </li>
      </ul>
      <div v-if="found && found.length > limit">
        <button class="button" @click="limit += PAGE">Show more</button>
      </div>
    </div>
    <EmptyState
      v-else-if="found"
      title="Nothing has been deleted"
      text="Stocks and runs that you delete are listed here, and can be restored at any time."
    />
  </PageFrame>
</template>

<style scoped>
.page {
  max-width: 760px;
}

ul {
  padding: 0;
}

li {
  padding: 10px 14px;
}

li + li {
  border-top: 1px solid var(--border);
}
</style>
