<script setup lang="ts">
import { noticeText, type Notice } from '@shared/stock/messages'
import { isCohortRule } from '@shared/views/data/cohort-rules'
import { computed, ref } from 'vue'
import AppIcon from '../../components/AppIcon.vue'
import { useDataEditor } from './data-editor'

const FIRST_SHOWN = 5

const { severity } = defineProps<{ severity: Notice['severity'] }>()
const { notices, problems, panes } = useDataEditor()
const title = severity === 'warning' ? 'Worth checking' : 'Dropped or changed'
const expanded = ref(false)
const step = ref(0)

const all = computed(() =>
  notices.value
    // The Files card shows that notice, with the files that it is about.
    .filter((notice) => notice.severity === severity && notice.code !== 'files-set-aside')
    .sort((a, b) => Number(isCohortRule(a)) - Number(isCohortRule(b))),
)
const firstCohortRule = computed(() => all.value.findIndex(isCohortRule))
const shown = computed(() =>
  expanded.value || all.value.length <= FIRST_SHOWN + 1 ? all.value : all.value.slice(0, FIRST_SHOWN),
)
const isLit = (notice: Notice): boolean => notice.message === panes.notice.value?.message

/** Each click on the same notice goes on to its next cell. */
function visit(notice: Notice): void {
  const cells = notice.cells ?? []
  step.value = isLit(notice) && cells.length > 0 ? (step.value + 1) % cells.length : 0
  // Set a copy, so that watchers also fire on a second click on the same notice.
  panes.notice.value = { ...notice }
  // A missing timing is entered on the Assumptions card, which moves the focus there itself.
  if (notice.code === 'timing-unknown') return
  const cell = cells.at(step.value)
  if (cell && problems.value.length === 0) panes.showCell(cell, true)
  else if (cell) panes.showPlace(cell.place, true)
  else if (notice.place) panes.showPlace({ ...notice.place, line: notice.place.line ?? 1 }, true)
}
</script>

<template>
  <section v-if="all.length > 0" class="card side-card" :class="severity" :aria-label="title">
    <h2>{{ title }}</h2>
    <ul class="plain-list">
      <li v-for="(notice, index) in shown" :key="index">
        <div v-if="index === firstCohortRule" class="rules">
          <h3 class="eyebrow">In the cohort model</h3>
          <p class="muted small">
            The state-space model has its own rules, and lists what it drops with its fit.
          </p>
        </div>
        <component
          :is="notice.cells?.length || notice.place ? 'button' : 'div'"
          class="notice small"
          :class="{ lit: isLit(notice) }"
          @click="visit(notice)"
        >
          <AppIcon :name="severity === 'warning' ? 'alert' : 'info'" :size="14" />
          <span class="grow">
            {{ noticeText(notice) }}
            <span v-if="isLit(notice) && (notice.cells?.length ?? 0) > 1" class="step">
              Cell {{ step + 1 }} of {{ notice.cells?.length }}; click for the next.
            </span>
          </span>
        </component>
      </li>
    </ul>
    <button v-if="shown.length < all.length" class="link small" @click="expanded = true">
      Show all {{ all.length }}
    </button>
  </section>
</template>

<style scoped>
ul {
  margin: 0 -8px;
}

.rules {
  padding: 6px 8px 2px;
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

section.warning {
  border-color: color-mix(in srgb, var(--warning) 45%, transparent);
}

.warning svg,
.step {
  color: var(--warning);
}

.step {
  display: block;
  font-weight: 500;
}
</style>
