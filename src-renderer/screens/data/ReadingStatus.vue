<script setup lang="ts">
import { counted } from '@shared/numbers'
import { sum } from '@shared/statistics'
import { summariseProblems } from '@shared/stock/messages'
import { describeIndices } from '@shared/views/data/cohort-rules'
import { computed } from 'vue'
import { useDataEditor } from './data-editor'

const { reading, problems, stock, observations } = useDataEditor()

const summary = computed(() => {
  const questions = problems.value.filter(({ question }) => question).length
  const faults = problems.value.length - questions
  const count = sum(summariseProblems(problems.value).map(({ alike }) => alike?.count ?? 1))
  if (faults > 0) return `${counted(count, 'problem')} to put right`
  if (questions > 0) return `${counted(questions, 'question')} to answer`
  if (!stock.value) return ''
  if (stock.value.surveys.length === 0) return 'No survey yet: a fit needs one'
  return describeIndices(stock.value, observations.value)
})
</script>

<template>
  <div class="row grow" role="status" :aria-busy="reading">
    <span class="truncate" :class="problems.some(({ question }) => !question) ? 'fault' : 'muted'">{{
      summary
    }}</span>
    <span v-if="reading" class="spinner" />
  </div>
</template>

<style scoped>
.grow {
  min-width: 170px;
}
</style>
