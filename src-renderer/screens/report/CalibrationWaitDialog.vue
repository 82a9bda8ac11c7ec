<script setup lang="ts">
/** Holds a report back until its fit is calibrated, unless the user would rather not wait. */
import AppDialog from '../../components/AppDialog.vue'
import AnalysisProgress from '../analyses/AnalysisProgress.vue'
import { useReports } from './reports'

const reports = useReports()
</script>

<template>
  <AppDialog
    v-if="reports.awaited"
    :key="reports.awaited.run.id"
    open
    title="Waiting for the verdict"
    :description="`Calibration can overturn the provisional answer of “${reports.awaited.run.name}”. The report will be saved as soon as it ends.`"
    submit-label="Save it as provisional"
    discouraged
    @update:open="reports.awaited?.end(false)"
    @submit="reports.awaited?.end(true)"
  >
    <AnalysisProgress
      name="calibration"
      :target="{ runId: reports.awaited.run.id }"
      :fit="reports.awaited.run"
      automatic
      @done="(fit) => fit === reports.awaited?.run && reports.awaited.end(true)"
    />
  </AppDialog>
</template>
