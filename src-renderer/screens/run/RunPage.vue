<script setup lang="ts">
import { planPath } from '@shared/long-work'
import { ANALYSIS_NAMES, type Fit, type FitRun, type PostFitAnalyses } from '@shared/runs/fit/schema'
import { runView, type Run } from '@shared/runs'
import type { FitSettings } from '@shared/settings/fit'
import { CHECKS_SECTION } from '@shared/runs/fit/view/checks'
import { computed } from 'vue'
import { useRouter } from 'vue-router'
import ActionMenu from '../../components/ActionMenu.vue'
import AppIcon from '../../components/AppIcon.vue'
import EmptyState from '../../components/EmptyState.vue'
import PageFrame from '../../components/PageFrame.vue'
import SectionMenu from '../../components/SectionMenu.vue'
import ViewNodes from '../../components/ViewNodes.vue'
import MarkList from '../../sidebar/MarkList.vue'
import { runMarks, stockMarks } from '../../sidebar/marks'
import { useItemMenus } from '../../sidebar/use-item-menus'
import { useToasts } from '../../stores/toasts'
import ChecksPane from '../analyses/ChecksPane.vue'
import SectionTools from '../analyses/SectionTools.vue'
import FamilyOffer from '../fit/FamilyOffer.vue'
import { useLiveFit } from '../fit/live-fit'
import RemedyOffer from '../fit/RemedyOffer.vue'
import { useBenchmarkForm } from '../optimisers/benchmark-form'
import { usePlanForm } from '../plan/plan-form'
import FitReportGaps from '../report/FitReportGaps.vue'
import ReportPane from '../report/ReportPane.vue'
import { useReports } from '../report/reports'
import ReplicateBrowser from '../study/ReplicateBrowser.vue'
import { useStudyForm } from '../study/study-form'
import StudyProgress from '../study/StudyProgress.vue'
import RunDetails from './RunDetails.vue'
import { useRun } from './use-run'

const props = defineProps<{ runId: number; report: boolean; checks?: boolean }>()
const router = useRouter()
const toasts = useToasts()
const reports = useReports()
const { runMenu } = useItemMenus()
const { run, problems, reload } = useRun(props.runId)

const view = computed(() => run.value && runView(run.value))
// On screen the notes stand above the results, beside the button that edits them.
const results = computed(
  () => view.value?.sections.filter(({ id }) => id !== 'notes' && id !== CHECKS_SECTION) ?? [],
)
const tabs = computed(() => [
  { label: 'Results', to: `/runs/${props.runId}` },
  ...(run.value?.kind === 'fit' ? [{ label: 'Checks', to: `/runs/${props.runId}/checks` }] : []),
  { label: 'Report', to: `/runs/${props.runId}/report` },
])

async function reuse(source: Run): Promise<void> {
  if (source.kind === 'plan') {
    usePlanForm(source.stockId).load(source)
    await router.push(planPath(source.stockId))
    return
  }
  if (source.kind === 'race') {
    useBenchmarkForm().load(source)
    await router.push('/optimisers')
    return
  }
  if (source.kind === 'study') {
    useStudyForm().load(source.design, source.source?.mortalityIsKnown)
    await router.push('/studies/new')
    return
  }
  await toDraft(source, source.settings, `the settings of “${source.name}”`)
}

/** The draft that was kept as this run gets the same. */
function append({ data }: Fit, analyses: PostFitAnalyses): void {
  const fit = useLiveFit(data.id)
  if (fit.draft?.keptAs === props.runId) fit.append(fit.draft, analyses)
  void reload()
}

async function toDraft({ data }: FitRun, settings: FitSettings, what: string): Promise<void> {
  const fit = useLiveFit(data.id)
  await router.push(`/stocks/${data.id}/fit`)
  const replaced = await fit.adopt(settings)
  if (replaced) toasts.show(`The draft now has ${what}.`, { label: 'Undo', run: () => fit.adopt(replaced) })
}
</script>

<template>
  <PageFrame v-if="run && view" :title="run.name" :tabs="tabs">
    <template #marks>
      <MarkList :marks="[...stockMarks(run.kind === 'fit' ? run.data.stock : undefined), ...runMarks(run)]" />
    </template>
    <template #actions>
      <SectionMenu v-if="!report && !checks" :sections="results" />
      <button class="button" @click="reuse(run)">Use these settings</button>
      <button
        v-if="!report"
        class="button"
        :disabled="reports.saving"
        @click="toasts.attempt(() => reports.save(runId))"
      >
        <span v-if="reports.saving" class="spinner" /><AppIcon v-else name="download" />Export report
      </button>
      <ActionMenu label="Actions for this run" :items="runMenu(run)" />
    </template>
    <ReportPane
      v-if="report"
      :subject="{ id: runId }"
      :edition="
        JSON.stringify([
          run.name,
          run.notes,
          run.status,
          ANALYSIS_NAMES.map((name) => run && name in run),
          'assumptions' in run && run.assumptions,
        ])
      "
      :note="
        run.status === 'running'
          ? 'The study is still running, so its report holds the fits so far.'
          : undefined
      "
    >
      <FitReportGaps v-if="run.kind === 'fit'" :target="{ runId }" :fit="run" @done="reload" />
    </ReportPane>
    <ChecksPane v-else-if="checks && run.kind === 'fit'" :target="{ runId }" :fit="run" @done="reload" />
    <template v-else>
      <StudyProgress v-if="run.kind === 'study' && run.status !== 'done'" :study="run" />
      <div class="page stack results" :class="{ running: run.status === 'running' }">
        <RunDetails :run="run" />
        <template v-if="run.kind === 'fit'">
          <FamilyOffer :fit="run" />
          <RemedyOffer :remedy="run.result.remedy" @take="toDraft(run, $event, 'the simpler settings')" />
        </template>
        <ViewNodes :nodes="results">
          <template #tools="{ section }">
            <SectionTools
              v-if="run.kind === 'fit'"
              :section
              :target="{ runId }"
              :fit="run"
              @done="append"
              @open="(settings, what) => run?.kind === 'fit' && toDraft(run, settings, what)"
            />
          </template>
        </ViewNodes>
        <ReplicateBrowser v-if="run.kind === 'study'" :study="run" />
      </div>
    </template>
  </PageFrame>
  <EmptyState
    v-else-if="problems.length"
    heading="h1"
    title="This run cannot be opened"
    text="Choose another from the sidebar, or search for it by name."
    :problems="problems"
  >
    <RouterLink class="button primary" to="/">Go to the start</RouterLink>
    <button class="button" @click="reload">Try again</button>
  </EmptyState>
</template>

<style scoped>
.results {
  max-width: calc(1320px + 2 * var(--gutter));
  padding-top: 12px;
}

/* The progress bar stays in sight and says the same, and the page would jump as each of these went. */
.running :deep(.caveat) {
  display: none;
}
</style>
