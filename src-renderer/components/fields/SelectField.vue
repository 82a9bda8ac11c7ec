<script setup lang="ts" generic="Value extends string">
import FormField from './FormField.vue'

defineProps<{ label: string; help?: string; options: readonly { value: Value; label: string }[] }>()
const chosen = defineModel<Value>({ required: true })
</script>

<template>
  <FormField v-slot="{ control }" :label="label" :help="help">
    <select v-model="chosen" v-bind="control" class="input">
      <option v-for="option in options" :key="option.value" :value="option.value">{{ option.label }}</option>
    </select>
  </FormField>
</template>
