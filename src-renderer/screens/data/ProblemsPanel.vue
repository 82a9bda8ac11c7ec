<script setup lang="ts">
import type { Question } from '@shared/stock/messages'
import { watch } from 'vue'
import ProblemList from '../../components/ProblemList.vue'
import { withPart } from './draft'
import { useWorkbench } from './workbench'

const { draft, change, problems, parts, focus } = useWorkbench()
const isShown = (file: string): boolean => parts.value.some((part) => part.file === file)

function answer({ part, key }: Question, value: string): void {
  change(withPart(draft.value, part, { [key]: value }))
}

// Opens on the first problem, but leaves the view alone once the user is working through them.
watch(
  problems,
  (now, before) => {
    const place = now.find((problem) => problem.place)?.place
    if (place && !before?.length && !focus.cell.value) focus.showPlace(place)
  },
  { immediate: true },
)
</script>

<template>
  <ProblemList v-if="problems.length > 0" v-slot="{ problem: { question, place } }" :problems="problems">
    <div v-if="question || place" class="row actions">
      <template v-if="question">
        <button
          v-for="{ label, value } in question.answers"
          :key="value"
          class="button small"
          @click="answer(question, value)"
        >
          {{ label }}
        </button>
      </template>
      <button
        v-if="place && isShown(place.file)"
        class="link"
        @click="focus.showPlace({ ...place, line: place.line ?? 1 }, true)"
      >
        {{ place.column === undefined ? 'Show in the file' : 'Go to the cell' }}
      </button>
    </div>
  </ProblemList>
</template>

<style scoped>
.actions {
  flex-wrap: wrap;
  margin-top: 6px;
}

.button {
  max-width: 100%;
  height: auto;
  min-height: 26px;
  white-space: normal;
}
</style>
