<script setup lang="ts">
/** Points a cohort fit whose mortality is impossible, if only in some years, to the state-space model. */
import { isStateSpace, type Fit } from '@shared/runs/fit/schema'
import { computed } from 'vue'
import CalloutBox from '../../components/CalloutBox.vue'
import { whyNoStateSpace } from './families'
import FamilyButton from './FamilyButton.vue'

const { fit } = defineProps<{ fit: Fit }>()
const obstacle = computed(() => whyNoStateSpace(fit.data.stock))
const fault = computed(() => {
  if (isStateSpace(fit)) return undefined
  if (fit.result.impossible) return 'at a level that no stock can have'
  return !obstacle.value && fit.result.mortality.some(({ negative }) => negative)
    ? 'below 0 in some years'
    : undefined
})
</script>

<template>
  <CalloutBox v-if="fault" class="offer" tone="info">
    Mortality comes out {{ fault }}. The state-space model keeps it above 0, and allows for error in the
    catch. {{ obstacle }}
    <template #action>
      <FamilyButton v-if="!obstacle" class="primary small" :stock-id="fit.data.id" family="state-space" />
    </template>
  </CalloutBox>
</template>
