<script setup lang="ts">
import { distinct } from '@shared/numbers'
import { computed, useId } from 'vue'

const { ages } = defineProps<{ label: string; help: string; ages: number[] }>()
const range = defineModel<[number, number]>({ required: true })
const id = useId()

/** An age that the data lack stays listed while it is chosen. */
const options = computed(() => distinct([...ages, ...range.value]))
// Moving one end past the other takes that along.
const first = computed({
  get: () => range.value[0],
  set: (age) => (range.value = [age, Math.max(age, range.value[1])]),
})
const last = computed({
  get: () => range.value[1],
  set: (age) => (range.value = [Math.min(age, range.value[0]), age]),
})
</script>

<template>
  <div class="ages" role="group" :aria-labelledby="id" :aria-describedby="`${id}-help`">
    <p :id="id" class="name">{{ label }}</p>
    <div class="row">
      <select v-model="first" class="input" aria-label="First age">
        <option v-for="age in options" :key="age" :value="age">{{ age }}</option>
      </select>
      to
      <select v-model="last" class="input" aria-label="Last age">
        <option v-for="age in options" :key="age" :value="age">{{ age }}</option>
      </select>
    </div>
    <p :id="`${id}-help`" class="muted small">{{ help }}</p>
  </div>
</template>

<style scoped>
.ages {
  display: grid;
  line-height: 1.4;
  gap: 3px;
}

.name {
  font-size: 13px;
  font-weight: 500;
}
</style>
