<script setup lang="ts">
import { computed } from 'vue'
import CheckField from '../../components/fields/CheckField.vue'
import { useStoredItems } from '../../stores/stored-items'

const ids = defineModel<number[]>({ required: true })
const storedItems = useStoredItems()
const stocks = computed(() => storedItems.stocks ?? [])
const hasAll = computed(() => stocks.value.every(({ id }) => ids.value.includes(id)))

function toggle(id: number, isChosen: boolean): void {
  ids.value = isChosen ? [...ids.value, id] : ids.value.filter((other) => other !== id)
}
</script>

<template>
  <div class="row">
    <h2 class="eyebrow grow">Stocks</h2>
    <button
      v-if="stocks.length"
      class="button quiet small"
      @click="ids = hasAll ? [] : stocks.map(({ id }) => id)"
    >
      {{ hasAll ? 'Tick none' : 'Tick all' }}
    </button>
  </div>
  <CheckField
    v-for="{ id, name } in stocks"
    :key="id"
    class="stock"
    :label="name"
    :model-value="ids.includes(id)"
    @update:model-value="toggle(id, $event)"
  />
  <p v-if="!stocks.length" class="muted small">None yet. Drop a stock’s files anywhere in this window.</p>
</template>

<style scoped>
.stock {
  overflow-wrap: anywhere;
}
</style>
