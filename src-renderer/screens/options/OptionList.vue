<script setup lang="ts" generic="Choices extends ModelOptions">
import type { ModelOptions } from '@shared/settings/options'
import { computed, useTemplateRef } from 'vue'
import AppIcon from '../../components/AppIcon.vue'
import { optionRows } from './edit-options'

/** A model's options, each with a button that removes it. The slot follows them. */
defineProps<{ title: string }>()
defineSlots<{ default?: (props: { isEmpty: boolean }) => unknown }>()
const choices = defineModel<Choices>({ required: true })

const rows = computed(() => optionRows(choices.value))
const heading = useTemplateRef<HTMLElement>('heading')

/** Removing a row also removes its button, so the focus is moved to the heading first. */
function remove(changed: Choices): void {
  heading.value?.focus()
  choices.value = changed
}
</script>

<template>
  <div class="model-options stack">
    <h2 ref="heading" class="eyebrow" tabindex="-1">{{ title }}</h2>
    <ul v-if="rows.length" class="plain-list" aria-label="Options in use">
      <li v-for="({ kind, text, without }, position) in rows" :key="position" class="row">
        <p class="grow">
          <span class="muted">{{ kind }}:</span> {{ text }}
        </p>
        <button
          type="button"
          class="button quiet icon"
          :aria-label="`Remove: ${text}`"
          title="Remove"
          @click="remove(without)"
        >
          <AppIcon name="close" :size="12" />
        </button>
      </li>
    </ul>
    <slot :is-empty="rows.length === 0" />
  </div>
</template>

<style>
.model-options.stack {
  padding-top: 14px;
  gap: 8px;
  overflow-wrap: anywhere;
  border-top: 1px solid var(--border);
}
</style>

<style scoped>
h2 {
  outline: none;
}

li {
  margin: 0 0 4px -11px;
  padding-left: 9px;
  border-left: 2px solid var(--accent);
  font-size: 13px;
  line-height: 1.35;
}
</style>
