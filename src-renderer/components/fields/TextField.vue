<script setup lang="ts">
import FormField from './FormField.vue'

defineOptions({ inheritAttrs: false })
/** With `rows` it takes several lines. Other attributes go to the input. */
defineProps<{ label: string; help?: string; error?: string; rows?: number }>()
const text = defineModel<string>({ required: true })
</script>

<template>
  <FormField v-slot="{ control }" :label="label" :help="help" :error="error">
    <textarea v-if="rows" v-model="text" v-bind="{ ...control, ...$attrs }" class="input" :rows="rows" />
    <input v-else v-model="text" v-bind="{ ...control, ...$attrs }" class="input" autocomplete="off" />
  </FormField>
</template>
