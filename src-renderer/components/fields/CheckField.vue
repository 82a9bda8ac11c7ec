<script setup lang="ts">
import { useId } from 'vue'

defineProps<{ label: string; help?: string }>()
const checked = defineModel<boolean>({ required: true })
const id = useId()
</script>

<template>
  <div class="check">
    <input :id="id" v-model="checked" type="checkbox" :aria-describedby="help && `${id}-help`" />
    <label :for="id">{{ label }}</label>
    <p v-if="help" :id="`${id}-help`" class="muted small">{{ help }}</p>
  </div>
</template>

<style scoped>
.check {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 2px 8px;
  line-height: 1.4;
}

input[type='checkbox'] {
  margin-top: 2px;
}

label {
  font-size: 13px;
  font-weight: 500;
  cursor: pointer;
}

p {
  grid-column: 2;
}
</style>
