<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import EmptyState from '../components/EmptyState.vue'
import ProblemList from '../components/ProblemList.vue'
import ToastHost from '../components/ToastHost.vue'
import DetailsDialog from '../sidebar/DetailsDialog.vue'
import CalibrationWaitDialog from '../screens/report/CalibrationWaitDialog.vue'
import { useEditing } from '../stores/editing'
import { useStoredItems } from '../stores/stored-items'
import AppSidebar from './AppSidebar.vue'
import { useDesktopRequests, useEndNotices } from './host-events'
import { useMenuCommands } from './use-menu-commands'
import WindowDrop from './WindowDrop.vue'

const route = useRoute()
const storedItems = useStoredItems()
const editing = useEditing()
const main = useTemplateRef('main')
useMenuCommands()
useDesktopRequests()
useEndNotices()

// If a screen's code fails to load, the connection is most likely lost. A refresh then reports that.
useRouter().onError(() => void storedItems.refresh())

/** Each stock and run gets a fresh page, which lasts while its tabs change. */
const pageKey = computed(() => route.path.split('/', 3).join('/'))
</script>

<template>
  <div class="shell">
    <button class="button primary skip" @click="main?.focus()">Skip the sidebar</button>
    <AppSidebar />
    <main ref="main" tabindex="-1">
      <template v-if="storedItems.stocks">
        <ProblemList v-if="storedItems.problems.length" class="trouble" :problems="storedItems.problems">
          <button class="button small" @click="storedItems.refresh">Try again</button>
        </ProblemList>
        <div :key="pageKey" class="screen"><RouterView /></div>
      </template>
      <EmptyState
        v-else-if="storedItems.problems.length"
        heading="h1"
        title="Taufit cannot open your work"
        :problems="storedItems.problems"
      >
        <button class="button primary" @click="storedItems.refresh">Try again</button>
      </EmptyState>
    </main>
  </div>
  <DetailsDialog v-if="editing.edit" :edit="editing.edit" @close="editing.edit = undefined" />
  <CalibrationWaitDialog />
  <WindowDrop />
  <ToastHost />
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: minmax(0, 1fr) / var(--sidebar-width) minmax(0, 1fr);
  max-width: var(--shell-width);
  height: 100%;
  margin: 0 auto;
  box-shadow: 0 0 0 1px var(--border);
}

main {
  display: flex;
  flex-direction: column;
  outline: none;
}

.screen {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: auto;
}

.trouble {
  padding: 12px var(--gutter);
}

.trouble .button {
  margin-top: 6px;
}

.skip {
  position: fixed;
  top: 12px;
  left: 12px;
  z-index: 10;
}

.skip:not(:focus) {
  translate: 0 -60px;
}
</style>
