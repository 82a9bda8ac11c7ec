<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { validate, readNumber } from '@shared/number-text'
import TextField from './TextField.vue'

/**
 * A number field that updates its model only with values that `accepts` allows; blank is null. Other text gets an
 * error, and the model keeps its last value, so a form must check `useInvalidFields` before using it.
 */
const props = defineProps<{
  label: string
  help: string
  expected: string
  accepts: (value: number | null) => boolean
  whole?: boolean
}>()
const value = defineModel<number | null>({ required: true })

const text = ref(String(value.value ?? ''))
const entry = computed(() => {
  const read = text.value.trim() ? readNumber(text.value, props.whole) : { value: null }
  return validate<number | null>(read, props.accepts, props.expected)
})
const typed = computed(() => ('value' in entry.value ? entry.value.value : undefined))

watch(typed, () => {
  if (typed.value !== undefined) value.value = typed.value
})
watch(value, () => {
  if (value.value !== typed.value) text.value = String(value.value ?? '')
})
</script>

<template>
  <TextField
    v-model="text"
    :label="label"
    :help="help"
    :error="'error' in entry ? entry.error : undefined"
    inputmode="decimal"
  />
</template>
