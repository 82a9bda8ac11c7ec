<script setup lang="ts">
import EmptyState from '../../components/EmptyState.vue'
import PageFrame from '../../components/PageFrame.vue'
import { useStoredItems } from '../../stores/stored-items'
import ReportPane from '../report/ReportPane.vue'
import { useBatchForm } from './batch-form'

const storedItems = useStoredItems()
const form = useBatchForm()
</script>

<template>
  <PageFrame title="Report of many stocks">
    <template #actions><RouterLink class="button" to="/batch">Back to the stocks</RouterLink></template>
    <ReportPane
      v-if="form.subject"
      :subject="{ batch: form.subject }"
      :edition="storedItems.revision"
      :note="form.isBusy ? 'The batch is still running, so its report holds the results so far.' : undefined"
    />
    <EmptyState
      v-else
      title="Nothing to report yet"
      text="Go back, and fit some stocks or show their newest runs."
    />
  </PageFrame>
</template>
