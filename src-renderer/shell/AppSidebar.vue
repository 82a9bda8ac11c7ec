<script setup lang="ts">
import { onKeyStroke } from '@vueuse/core'
import { computed, ref, useTemplateRef } from 'vue'
import { api } from '../client'
import ActionMenu from '../components/ActionMenu.vue'
import AppIcon from '../components/AppIcon.vue'
import { useLoaded } from '../composables/use-loaded'
import logo from '../favicon.svg'
import RunList from '../sidebar/RunList.vue'
import StockBranch from '../sidebar/StockBranch.vue'
import { useOpenActions } from '../sidebar/use-open-actions'
import { useStoredItems } from '../stores/stored-items'
import ThemeSwitch from './ThemeSwitch.vue'

/** This many stocks start expanded. The rest list their fits only when opened. */
const OPEN_AT_FIRST = 6

const storedItems = useStoredItems()
const { choose } = useOpenActions()
const { value: info } = useLoaded(() => api.call('app.info', {}))
const searchBox = useTemplateRef<HTMLInputElement>('searchBox')
const typed = ref('')
const search = computed(() => typed.value.trim())
const stocks = computed(() =>
  (storedItems.stocks ?? []).filter(({ name }) => name.toLowerCase().includes(search.value.toLowerCase())),
)
const waysToAdd = [
  { label: 'Choose files…', run: () => choose('files') },
  { label: 'Choose a folder…', run: () => choose('folder') },
]

onKeyStroke('k', (event) => {
  if (!(event.ctrlKey || event.metaKey)) return
  event.preventDefault()
  searchBox.value?.select()
})
</script>

<template>
  <nav class="sidebar" aria-label="Stocks and studies">
    <RouterLink class="brand row" to="/" title="Go to the start">
      <img :src="logo" alt="" width="24" height="24" />Taufit
    </RouterLink>
    <div class="search">
      <AppIcon name="search" :size="14" />
      <input
        ref="searchBox"
        v-model="typed"
        class="input"
        type="search"
        aria-label="Search names and notes"
        aria-keyshortcuts="Control+K Meta+K"
        placeholder="Search"
        :disabled="!storedItems.stocks"
      />
    </div>
    <div class="lists">
      <template v-if="storedItems.stocks">
        <div v-if="!search || stocks.length" class="row group">
          <h2 class="eyebrow grow">Stocks</h2>
          <RouterLink
            class="button quiet icon"
            to="/batch"
            aria-label="Fit many stocks"
            title="Fit many stocks"
            ><AppIcon name="forest"
          /></RouterLink>
          <RouterLink class="button quiet icon" to="/compare" aria-label="Compare runs" title="Compare runs"
            ><AppIcon name="compare"
          /></RouterLink>
          <ActionMenu label="Add a stock" icon="plus" :items="waysToAdd" />
        </div>
        <ul v-if="stocks.length" :key="Number(!search)" class="plain-list">
          <StockBranch
            v-for="(stock, index) in stocks"
            :key="stock.id"
            :stock="stock"
            :start-open="!search && index < OPEN_AT_FIRST"
          />
        </ul>
        <p v-else-if="!search" class="note muted small">None yet. Drop files anywhere in this window.</p>

        <div class="row group">
          <h2 class="eyebrow grow">{{ search ? 'Matching runs' : 'Studies' }}</h2>
          <RouterLink
            v-if="!search"
            class="button quiet icon"
            to="/studies/new"
            aria-label="New study"
            title="New study"
          >
            <AppIcon name="plus" />
          </RouterLink>
        </div>
        <RunList v-if="search" :search="search" :first="30" empty="No run matches. Try fewer letters." />
        <template v-else>
          <RunList :stock-id="null" except-kind="race" :first="8" empty="None yet. Press + to design one." />
          <div class="row group">
            <h2 class="eyebrow grow">Optimisers</h2>
            <RouterLink
              class="button quiet icon"
              to="/optimisers"
              aria-label="Compare optimisers"
              title="Compare optimisers"
            >
              <AppIcon name="plus" />
            </RouterLink>
          </div>
          <RunList :stock-id="null" kind="race" :first="3" empty="Press + to compare some." />
        </template>
      </template>
    </div>
    <div class="row foot">
      <span class="grow muted small" :title="info && `Your work is stored in ${info.store}`">
        {{ info && `v${info.version}` }}
      </span>
      <RouterLink class="button quiet icon" to="/deleted" aria-label="Deleted items" title="Deleted items">
        <AppIcon name="bin" />
      </RouterLink>
      <RouterLink class="button quiet icon" to="/help" aria-label="Manual" title="Manual (F1)">
        <AppIcon name="help" />
      </RouterLink>
      <ThemeSwitch />
    </div>
  </nav>
</template>

<style scoped>
.sidebar {
  display: flex;
  flex-direction: column;
  min-height: 0;
  border-right: 1px solid var(--border);
  background: var(--sunken);
}

.brand {
  align-self: flex-start;
  margin: 16px 16px 12px;
  color: inherit;
  font-size: 16px;
  font-weight: 600;
  letter-spacing: -0.01em;
  text-decoration: none;
}

.search {
  position: relative;
  margin: 0 12px 4px;
  color: var(--muted);
}

.search svg {
  position: absolute;
  top: 8px;
  left: 9px;
}

.search .input {
  padding-left: 29px;
  border-color: var(--border);
}

.lists {
  flex: 1;
  padding: 0 8px 16px;
  overflow-y: auto;
}

.group {
  height: 26px;
  margin: 12px 0 2px 8px;
}

.note {
  padding: 4px 8px;
}

.foot {
  padding: 8px 8px 8px 16px;
  border-top: 1px solid var(--border);
}
</style>
