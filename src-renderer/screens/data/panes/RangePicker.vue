<script setup lang="ts">
import type { Role } from '@shared/stock/loading'
import { computed, ref, watch } from 'vue'
import { withPart } from '../draft'
import { ROLE_LABELS, TABLE_ROLES } from '../files/labels'
import { parseRange, rangeText, type Area } from '../grid/sheet'
import { useDataEditor } from '../data-editor'

const props = defineProps<{ file: string; sheet: string; area: Area | undefined }>()
const { draft, change } = useDataEditor()
const text = ref('')
const role = ref<Role>('catch')
const range = computed(() => parseRange(text.value))

watch(
  () => props.area,
  (area) => {
    if (area && (area.top < area.bottom || area.left < area.right)) text.value = rangeText(area)
  },
)

function add(): void {
  if (!range.value) return
  change(
    withPart(draft.value, `${props.file}#${props.sheet}!${rangeText(range.value)}`, { role: role.value }),
  )
  text.value = ''
}
</script>

<template>
  <form class="row" @submit.prevent="add">
    <span class="muted grow">Drag over a table with its headings, or type its range</span>
    <input
      v-model="text"
      class="input"
      aria-label="Range"
      placeholder="A1:G30"
      :aria-invalid="text !== '' && !range"
    />
    <select v-model="role" class="input" aria-label="Role of the range">
      <option v-for="name in TABLE_ROLES" :key="name" :value="name">{{ ROLE_LABELS[name] }}</option>
    </select>
    <button class="button" :disabled="!range">Use range</button>
  </form>
</template>

<style scoped>
input {
  width: 92px;
}

select {
  width: 110px;
}
</style>
