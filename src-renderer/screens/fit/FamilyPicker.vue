<script setup lang="ts">
import type { FamilyName } from '@shared/settings/parameters'
import { computed, useId } from 'vue'
import { FAMILIES } from './families'

const { whyNoStateSpace } = defineProps<{ whyNoStateSpace: string | undefined }>()
const family = defineModel<FamilyName>({ required: true })
const id = useId()

const options = computed(() =>
  Object.entries(FAMILIES).map(([name, { label, purpose }]) => {
    const obstacle = name === 'state-space' ? whyNoStateSpace : undefined
    return { name, label, help: obstacle ?? purpose, isDisabled: !!obstacle && name !== family.value }
  }),
)
</script>

<template>
  <fieldset>
    <legend class="eyebrow">Model</legend>
    <div
      v-for="{ name, label, help, isDisabled } in options"
      :key="name"
      class="family"
      :class="{ chosen: name === family }"
    >
      <input
        :id="`${id}-${name}`"
        v-model="family"
        type="radio"
        :name="id"
        :value="name"
        :disabled="isDisabled"
        :aria-describedby="`${id}-${name}-help`"
      />
      <label :for="`${id}-${name}`" :class="{ muted: isDisabled }">{{ label }}</label>
      <p :id="`${id}-${name}-help`" class="muted small">{{ help }}</p>
    </div>
  </fieldset>
</template>

<style scoped>
fieldset {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
}

legend {
  padding: 0;
}

.family {
  position: relative;
  display: grid;
  grid-template-columns: auto 1fr;
  align-items: center;
  margin-top: 6px;
  padding: 7px 9px;
  border: 1px solid var(--border);
  border-radius: 8px;
  line-height: 1.4;
  gap: 1px 8px;
}

.chosen {
  border-color: var(--accent);
  background: var(--accent-soft);
}

label {
  font-size: 13px;
  font-weight: 600;
}

/* The whole card takes the click. */
input:enabled + label::after {
  position: absolute;
  inset: 0;
  content: '';
  cursor: pointer;
}

input {
  z-index: 1;
}

p {
  grid-column: 1 / -1;
}
</style>
