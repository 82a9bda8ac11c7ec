<script setup lang="ts">
import type { Notice } from '@shared/stock/messages'
import { computed, ref } from 'vue'
import AppIcon from '../../components/AppIcon.vue'
import { useWorkbench } from './workbench'

const { notices, problems, focus } = useWorkbench()
const isWarning = (notice: Notice): boolean => notice.severity === 'warning'
const sorted = computed(() => notices.value.toSorted((a, b) => Number(isWarning(b)) - Number(isWarning(a))))
const isLit = (notice: Notice): boolean => notice.message === focus.notice.value?.message
const step = ref(0)

/** Each click on the same notice goes on to its next cell. */
function visit(notice: Notice): void {
  const cells = notice.cells ?? []
  step.value = isLit(notice) && cells.length > 0 ? (step.value + 1) % cells.length : 0
  focus.notice.value = notice
  const cell = cells.at(step.value)
  if (cell && problems.value.length === 0) focus.showCell(cell, true)
  else if (cell) focus.showPlace(cell.place, true)
  else if (notice.place) focus.showPlace({ line: 1, ...notice.place }, true)
}
</script>

<template>
  <section v-if="sorted.length > 0 || problems.length === 0" class="card side-card" aria-label="Notices">
    <h2>Notices</h2>
    <p v-if="sorted.length === 0" class="muted">Nothing was dropped or changed.</p>
    <ul v-else class="plain-list">
      <li v-for="(notice, index) in sorted" :key="index">
        <component
          :is="notice.cells?.length || notice.place ? 'button' : 'div'"
          class="notice small"
          :class="{ lit: isLit(notice), warning: isWarning(notice) }"
          @click="visit(notice)"
        >
          <AppIcon :name="isWarning(notice) ? 'alert' : 'info'" :size="14" />
          <span class="grow">
            {{ notice.message }}
            <span v-if="isLit(notice) && (notice.cells?.length ?? 0) > 1" class="step">
              Cell {{ step + 1 }} of {{ notice.cells?.length }}; click for the next.
            </span>
          </span>
        </component>
      </li>
    </ul>
  </section>
</template>

<style scoped>
ul {
  margin: 0 -8px;
}

.notice {
  display: flex;
  width: 100%;
  padding: 5px 8px;
  border: 0;
  border-radius: var(--radius);
  background: none;
  color: inherit;
  font-family: inherit;
  line-height: 1.45;
  text-align: left;
  gap: 8px;
  overflow-wrap: anywhere;
}

button.notice:hover {
  background: var(--hover);
  cursor: pointer;
}

button.notice.lit {
  background: var(--warning-soft);
}

svg {
  margin-top: 2px;
  color: var(--muted);
}

.warning,
.warning svg,
.step {
  color: var(--warning);
}

.step {
  display: block;
  font-weight: 500;
}
</style>
