<script setup lang="ts">
import { withAnswer } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import { computed, watch } from 'vue'
import ProblemList from '../../components/ProblemList.vue'
import { ORPHAN_CODES, withCorrections, withoutOrphans, withPart, type DataDraft } from './draft'
import { useDataEditor } from './data-editor'
import { isChoiceOfFiles } from './files/questions'

const { draft, change, problems, parts, panes } = useDataEditor()
const isShown = (file: string): boolean => parts.value.some((part) => part.file === file)

/** A question's remedy is hidden, since it would only repeat the answer buttons. */
const listed = computed(() =>
  problems.value
    .filter((problem) => !isChoiceOfFiles(problem))
    .map((problem) => (problem.question ? { ...problem, remedy: undefined } : problem)),
)

/**
 * The one-click fixes for a problem: answering its question, dropping a choice about something that is gone, or
 * setting an unreadable file aside.
 */
function remedies(problem: Problem): { label: string; apply: (draft: DataDraft) => DataDraft }[] {
  const { code, question, place } = problem
  if (question) {
    return question.answers.map((answer) => ({
      label: answer.label,
      apply: (before) => ({ ...before, choices: withAnswer(before.choices, question, answer) }),
    }))
  }
  if (ORPHAN_CODES.includes(code)) {
    return [{ label: 'Drop my changes to it', apply: (before) => withoutOrphans(before, problem) }]
  }
  if (code === 'unknown-place' && place) {
    return [{ label: 'Remove the correction', apply: (before) => withCorrections(before, [place], []) }]
  }
  const isUnreadable = parts.value.some(({ id, format }) => id === place?.file && format === 'unknown')
  if (place && isUnreadable) {
    return [
      { label: 'Set the file aside', apply: (before) => withPart(before, place.file, { role: 'ignore' }) },
    ]
  }
  return []
}

// Show the first problem's place when problems appear, but do not move the view while the user is working through
// them.
watch(
  problems,
  (now, before) => {
    const place = now.find((problem) => problem.place)?.place
    const isEditingValues = panes.table.value && panes.cell.value
    if (place && !before?.length && !isEditingValues) panes.showPlace(place)
  },
  { immediate: true },
)
</script>

<template>
  <ProblemList v-if="listed.length > 0" v-slot="{ problem }" :problems="listed">
    <div class="row actions">
      <button
        v-for="{ label, apply } in remedies(problem)"
        :key="label"
        class="button small"
        @click="change(apply(draft))"
      >
        {{ label }}
      </button>
      <button
        v-if="problem.place && isShown(problem.place.file)"
        class="link"
        @click="panes.showPlace({ ...problem.place, line: problem.place.line ?? 1 }, true)"
      >
        {{ problem.place.column === undefined ? 'Show in the file' : 'Go to the cell' }}
      </button>
    </div>
  </ProblemList>
</template>

<style scoped>
.actions {
  flex-wrap: wrap;
  margin-top: 6px;
}

.actions:empty {
  display: none;
}

.button {
  max-width: 100%;
  height: auto;
  min-height: 26px;
  white-space: normal;
}
</style>
