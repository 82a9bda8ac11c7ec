<script setup lang="ts">
import { CHECKS_SECTION } from '@shared/runs/fit/view/checks'
import { fitView } from '@shared/runs/fit/view'
import { computed, watchEffect } from 'vue'
import { useInvalidFields } from '../../components/fields/invalid-fields'
import SectionMenu from '../../components/SectionMenu.vue'
import SplitPane from '../../components/SplitPane.vue'
import ViewNodes from '../../components/ViewNodes.vue'
import OptionsForm from '../options/OptionsForm.vue'
import ModelForm from '../settings/ModelForm.vue'
import OptimiserForm from '../settings/OptimiserForm.vue'
import FitBar from './FitBar.vue'
import FitErrorPanel from './FitErrorPanel.vue'
import RemedyOffer from './RemedyOffer.vue'
import { useOpenFit } from './live-fit'

const props = defineProps<{ stockId: number }>()
const fit = useOpenFit(props.stockId)
const hasInvalidEntry = useInvalidFields()
watchEffect((onCleanup) => {
  fit.hasInvalidEntry = hasInvalidEntry.value
  onCleanup(() => (fit.hasInvalidEntry = false))
})
// The checks have a tab of their own.
const sections = computed(
  () => fit.draft && fitView(fit.draft).sections.filter(({ id }) => id !== CHECKS_SECTION),
)
</script>

<template>
  <SplitPane label="Settings">
    <template #controls>
      <template v-if="fit.settings">
        <ModelForm
          title="Model"
          :model-value="fit.settings.model"
          :mortality-is-known="fit.mortalityIsKnown"
          @update:model-value="fit.change({ ...fit.settings, model: $event })"
        />
        <OptionsForm
          :model-value="fit.settings.model"
          :fit="fit.draft"
          @update:model-value="fit.change({ ...fit.settings, model: $event })"
        />
        <OptimiserForm :model-value="fit.settings" @update:model-value="fit.change($event)" />
      </template>
    </template>
    <template #bar
      ><FitBar :stock-id="stockId"><SectionMenu v-if="sections" :sections="sections" /></FitBar
    ></template>
    <FitErrorPanel :stock-id="stockId" />
    <div class="page">
      <RemedyOffer v-if="fit.isCurrent" :remedy="fit.draft?.result.remedy" @take="fit.change($event)" />
      <ViewNodes
        v-if="sections"
        :nodes="sections"
        :class="{ stale: !fit.isCurrent }"
        :inert="!fit.isCurrent"
      />
      <p v-else-if="fit.state === 'fitting'" class="muted">
        Estimating how much natural mortality varies from year to year (τ), and how sure that is.
      </p>
    </div>
  </SplitPane>
</template>
