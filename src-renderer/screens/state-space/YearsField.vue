<script setup lang="ts">
/** Some of the catch's years, typed as a list or as ranges. Like NumberField, it passes on only what is valid. */
import { distinct } from '@shared/numbers'
import { describeRuns } from '@shared/settings/option-text'
import type { Stock } from '@shared/stock/stock'
import { computed, ref, watch } from 'vue'
import { readRanges } from '@shared/number-text'
import TextField from '../../components/fields/TextField.vue'
import { isSame } from '../settings/is-same'

const { stock } = defineProps<{ label: string; help: string; stock: Stock }>()
const years = defineModel<number[]>({ required: true })

/** A break between two years, as SAM allows, is one at the end of the earlier. */
const shown = computed(() => distinct(years.value.map(Math.floor)))
const text = ref(describeRuns(shown.value))
const entry = computed(() => {
  const known = [...stock.catch.cells.map(({ year }) => year), ...shown.value]
  return readRanges(text.value, distinct(known), 'The catch has no year')
})

watch(text, () => {
  const { values = [], error } = entry.value
  if (!error && !isSame(values, shown.value)) years.value = values
})
watch(shown, (now, before) => {
  if (!isSame(now, before) && !isSame(now, entry.value.values ?? [])) text.value = describeRuns(now)
})
</script>

<template>
  <TextField v-model="text" :label="label" :help="help" :error="entry.error" />
</template>
