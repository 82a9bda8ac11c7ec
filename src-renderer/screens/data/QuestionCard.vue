<script setup lang="ts">
/** A choice between files, with what sets each answer apart. */
import { withAnswer } from '@shared/stock/loading'
import type { Answer, Question } from '@shared/stock/messages'
import { computed } from 'vue'
import { useDataEditor } from './data-editor'
import { isChoiceOfFiles } from './files/questions'

const { draft, change, problems, saved } = useDataEditor()
const asked = computed(() => problems.value.filter(isChoiceOfFiles))

function answer(question: Question, given: Answer): void {
  // A stored stock keeps its name.
  const choices = withAnswer(draft.value.choices, question, saved ? { ...given, stock: undefined } : given)
  change({ ...draft.value, choices })
}
</script>

<template>
  <section
    v-for="({ cause, question }, index) in asked"
    :key="index"
    class="card side-card question"
    role="alert"
    aria-label="Your choice"
  >
    <h2>Your choice</h2>
    <p class="small">{{ cause }}</p>
    <button v-for="one in question.answers" :key="one.label" class="answer" @click="answer(question, one)">
      <span class="label">{{ one.label }}</span>
      <span v-if="one.detail" class="small muted numeric">{{ one.detail }}</span>
    </button>
  </section>
</template>

<style scoped>
.question {
  border-color: var(--accent);
  overflow-wrap: anywhere;
}

.answer {
  display: grid;
  padding: 7px 10px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--surface);
  color: inherit;
  font: inherit;
  text-align: left;
  cursor: pointer;
}

.answer:hover {
  border-color: var(--accent);
  background: var(--hover);
}

.label {
  color: var(--accent);
  font-weight: 600;
}
</style>
