<script setup lang="ts">
/** Offers the stocks that a folder holds: one to look over, or all to store at once. */
import { counted } from '@shared/numbers'
import { describeProblem, type Answer, type Question } from '@shared/stock/messages'
import { computed, reactive, ref } from 'vue'
import { useRouter } from 'vue-router'
import { api } from '../../client'
import { problemsOf } from '../../composables/problems'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'
import { useDataEditor } from './data-editor'
import { draftOfStock } from './files/questions'

const { question } = defineProps<{ question: Question }>()
const { draft, change } = useDataEditor()
const router = useRouter()
const storedItems = useStoredItems()
const toasts = useToasts()
const isImporting = ref(false)
/** By label, what came of importing each. */
const outcomes = reactive(new Map<string, { id?: number; fault?: string }>())

const stocks = computed(() => question.answers.filter(({ stock }) => stock))
const others = computed(() => question.answers.filter(({ stock }) => !stock))
const open = (answer: Answer): void => change(draftOfStock(draft.value, question, answer))

async function importAll(): Promise<void> {
  isImporting.value = true
  outcomes.clear()
  const [given, answers] = [draft.value, stocks.value]
  for (const answer of answers) {
    try {
      const { id } = await api.call('stocks.create', draftOfStock(given, question, answer))
      outcomes.set(answer.label, { id })
    } catch (error) {
      outcomes.set(answer.label, { fault: describeProblem(problemsOf(error)[0]) })
    }
  }
  await toasts.attempt(() => storedItems.refresh())
  isImporting.value = false
  const count = [...outcomes.values()].filter(({ id }) => id !== undefined).length
  toasts.show(`Imported ${count} of ${counted(answers.length, 'stock')}.`)
  if (count === answers.length && router.currentRoute.value.path === '/import') await router.push('/batch')
}
</script>

<template>
  <div class="offer">
    <section class="card stack" aria-label="Stocks found">
      <div class="row">
        <div class="grow">
          <h2>These files hold {{ stocks.length }} stocks</h2>
          <p class="muted">
            Open one to check it before you save it, or import them all and fit them together.
          </p>
        </div>
        <button class="button primary" :disabled="isImporting" @click="importAll">
          {{
            isImporting
              ? `Importing ${Math.min(outcomes.size + 1, stocks.length)} of ${stocks.length}…`
              : 'Import all'
          }}
        </button>
      </div>
      <ul class="plain-list">
        <li v-for="answer in stocks" :key="answer.label" class="row">
          <div class="grow">
            <strong>{{ answer.label }}</strong>
            <p class="small muted numeric">{{ answer.detail }}</p>
            <p v-if="outcomes.get(answer.label)?.fault" class="small fault" role="alert">
              Not imported: {{ outcomes.get(answer.label)?.fault }} Open it to put that right.
            </p>
          </div>
          <span v-if="outcomes.get(answer.label)?.id" class="badge">Imported</span>
          <button
            v-else
            class="button small"
            :aria-label="`Open ${answer.label}`"
            :disabled="isImporting"
            @click="open(answer)"
          >
            Open
          </button>
        </li>
      </ul>
      <div v-for="answer in others" :key="answer.label">
        <button class="button small" :disabled="isImporting" @click="open(answer)">{{ answer.label }}</button>
      </div>
    </section>
  </div>
</template>

<style scoped>
.offer {
  padding: 16px var(--gutter);
  overflow-y: auto;
}

.card {
  max-width: 820px;
  gap: 12px;
}

li {
  padding: 8px 0;
  border-top: 1px solid var(--border);
  overflow-wrap: anywhere;
}
</style>
