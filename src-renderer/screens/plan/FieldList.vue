<script setup lang="ts">
import { confirmDecimals } from '@shared/number-text'
import TextField from '../../components/fields/TextField.vue'
import type { Field, Texts } from './plan-text'

defineProps<{ fields: Field[]; errors: Partial<Texts> }>()
const texts = defineModel<Texts>({ required: true })
</script>

<template>
  <TextField
    v-for="{ key, label, help, isList, whole } in fields"
    :key="key"
    :model-value="texts[key]"
    :label="label"
    :help="(isList && confirmDecimals(texts[key], whole)) || help"
    :error="errors[key]"
    @update:model-value="texts = { ...texts, [key]: $event }"
  />
</template>
