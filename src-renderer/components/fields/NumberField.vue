<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { parseNumber } from './number-text'
import TextField from './TextField.vue'

/** Passes on only what `accepts` allows, and explains the rest in place. Blank is null. */
const props = defineProps<{
  label: string
  help: string
  expected: string
  accepts: (value: number | null) => boolean
}>()
const value = defineModel<number | null>({ required: true })

const text = ref(String(value.value ?? ''))
const typed = computed(() => (text.value.trim() ? parseNumber(text.value) : null))
const valid = computed(() => !Number.isNaN(typed.value) && props.accepts(typed.value))
const error = computed(() =>
  valid.value ? undefined : `Enter ${props.expected}. Until then it stays ${value.value ?? 'blank'}.`,
)

watch(typed, () => {
  if (valid.value) value.value = typed.value
})
watch(value, () => {
  if (value.value !== typed.value) text.value = String(value.value ?? '')
})
</script>

<template>
  <TextField v-model="text" :label="label" :help="help" :error="error" inputmode="decimal" />
</template>
