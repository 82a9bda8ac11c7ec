<script setup lang="ts">
import type { BenchmarkCatalogue } from '@shared/runs/benchmark/schema'
import { MAX_METHODS } from '@shared/settings/benchmark'
import { computed } from 'vue'

const FAMILIES: Record<string, string> = {
  'generating-set': 'Generating set search',
  simplex: 'Simplex',
  newton: 'Newton',
  'quasi-newton': 'Quasi-Newton',
  'sparse-quasi-newton': 'Sparse quasi-Newton',
  'conjugate-gradient': 'Conjugate gradient',
  'limited-memory': 'Limited memory',
}

const { methods } = defineProps<{ methods: BenchmarkCatalogue['methods'] }>()
const chosen = defineModel<string[]>({ required: true })

const families = computed(() =>
  [...Map.groupBy(methods, ({ family }) => FAMILIES[family])].map(([name, members]) => ({
    name,
    members,
    picked: members.filter(({ id }) => chosen.value.includes(id)),
  })),
)
const isFull = computed(() => chosen.value.length >= MAX_METHODS)
</script>

<template>
  <div class="families">
    <p class="muted small">
      {{ chosen.length }} chosen, of at most {{ MAX_METHODS }}.
      <button v-if="chosen.length" type="button" class="button quiet small" @click="chosen = []">
        Clear
      </button>
    </p>
    <details v-for="{ name, members, picked } in families" :key="name">
      <summary>
        {{ name }}
        <span v-if="picked.length" class="picked small">{{ picked.map((one) => one.name).join(' · ') }}</span>
      </summary>
      <label v-for="method in members" :key="method.id" :title="method.id">
        <input
          v-model="chosen"
          type="checkbox"
          :value="method.id"
          :disabled="isFull && !chosen.includes(method.id)"
        />
        {{ method.name }}
      </label>
    </details>
  </div>
</template>

<style scoped>
.families {
  display: grid;
  gap: 4px;
  font-size: 13px;
}

.families > p {
  display: flex;
  align-items: center;
  justify-content: space-between;
  min-height: 26px;
}

summary {
  padding: 3px 0;
  font-weight: 500;
  cursor: pointer;
}

.picked {
  display: block;
  padding-left: 14px;
  color: var(--accent);
  font-weight: 400;
}

label {
  display: flex;
  align-items: center;
  gap: 8px;
  min-height: 24px;
  padding-left: 14px;
  cursor: pointer;
}
</style>
