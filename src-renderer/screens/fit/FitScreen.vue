<script setup lang="ts">
import { CHECKS_SECTION } from '@shared/runs/fit/view/checks'
import { fitView } from '@shared/runs/fit/view'
import type { FitSettings } from '@shared/settings/fit'
import { computed, watchEffect } from 'vue'
import { useInvalidFields } from '../../components/fields/invalid-fields'
import SectionMenu from '../../components/SectionMenu.vue'
import SplitPane from '../../components/SplitPane.vue'
import ViewNodes from '../../components/ViewNodes.vue'
import { useToasts } from '../../stores/toasts'
import SectionTools from '../analyses/SectionTools.vue'
import OptionsForm from '../options/OptionsForm.vue'
import LevelField from '../settings/LevelField.vue'
import ModelForm from '../settings/ModelForm.vue'
import OptimiserForm from '../settings/OptimiserForm.vue'
import StateSpaceForm from '../state-space/StateSpaceForm.vue'
import { familyNameOf, whyNoStateSpace } from './families'
import FamilyOffer from './FamilyOffer.vue'
import FamilyPicker from './FamilyPicker.vue'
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
/** Just after a switch the draft is still the other family's, whose parameters this one lacks. */
const draftOfFamily = computed(() => {
  const { draft, settings } = fit
  return draft && settings && familyNameOf(draft.settings.model) === familyNameOf(settings.model)
    ? draft
    : null
})

const toasts = useToasts()
function openRung(settings: FitSettings, what: string): void {
  const before = fit.settings
  fit.change(settings)
  document.querySelector('[data-section=answer]')?.scrollIntoView()
  if (before) toasts.show(`The draft now has ${what}.`, { label: 'Undo', run: () => fit.adopt(before) })
}
</script>

<template>
  <SplitPane label="Settings">
    <template #controls>
      <template v-if="fit.settings && fit.stock">
        <FamilyPicker
          :model-value="familyNameOf(fit.settings.model)"
          :why-no-state-space="whyNoStateSpace(fit.stock)"
          @update:model-value="fit.chooseFamily($event)"
        />
        <StateSpaceForm
          v-if="fit.settings.model.family === 'state-space'"
          :model-value="fit.settings.model"
          :stock="fit.stock"
          @update:model-value="fit.changeModel($event)"
        />
        <ModelForm
          v-else
          title="Settings"
          :model-value="fit.settings.model"
          :mortality-is-known="fit.stock.mortality !== null"
          @update:model-value="fit.changeModel($event)"
        />
        <OptionsForm
          :model-value="fit.settings.model"
          :fit="draftOfFamily"
          @update:model-value="fit.changeModel($event)"
        />
        <OptimiserForm :model-value="fit.settings" @update:model-value="fit.change($event)">
          <LevelField :model-value="fit.settings" @update:model-value="fit.change($event)" />
        </OptimiserForm>
      </template>
    </template>
    <template #bar
      ><FitBar :stock-id="stockId"><SectionMenu v-if="sections" :sections="sections" /></FitBar
    ></template>
    <FitErrorPanel :stock-id="stockId" />
    <div class="page results">
      <FamilyOffer v-if="fit.isCurrent && fit.draft" :fit="fit.draft" />
      <RemedyOffer v-if="fit.isCurrent" :remedy="fit.draft?.result.remedy" @take="fit.change($event)" />
      <ViewNodes v-if="sections" :nodes="sections" :class="{ stale: !fit.isCurrent }" :inert="!fit.isCurrent">
        <template #tools="{ section }">
          <SectionTools
            v-if="fit.isCurrent && fit.draft"
            :section
            :target="fit.target"
            :fit="fit.draft"
            @done="(source, analyses) => fit.append(source, analyses)"
            @open="openRung"
          />
        </template>
      </ViewNodes>
      <p v-else-if="fit.state === 'fitting'" class="muted">
        Estimating how much natural mortality varies from year to year (τ), and how sure that is.
      </p>
    </div>
  </SplitPane>
</template>

<style scoped>
.results > .offer {
  margin-bottom: 16px;
}
</style>
