<script setup lang="ts">
import { ref, watch } from 'vue'
import { parseNumber } from '@shared/number-text'
import TextField from '../../components/fields/TextField.vue'
import { ambiguityOf } from './panes/typed-value'

/** A field for an optional number from 0 to `most`, applied when the field is left. Blank means "as in the files". */
const props = defineProps<{ label: string; value: number | undefined; most: number; rule: string }>()
const emit = defineEmits<{ set: [value: number | undefined] }>()
const text = ref('')
const error = ref<string>()

watch(
  () => props.value,
  (value) => {
    text.value = String(value ?? '')
    error.value = undefined
  },
  { immediate: true },
)

function commit(): void {
  const number = text.value.trim() === '' ? undefined : parseNumber(text.value)
  const isValid = number === undefined || (number >= 0 && number <= props.most)
  const fault = ambiguityOf(text.value) ?? (isValid ? undefined : props.rule)
  error.value = fault && `Not used. ${fault}`
  if (!fault) emit('set', number)
}
</script>

<template>
  <TextField v-model="text" :label="label" :error="error" inputmode="decimal" @change="commit" />
</template>
