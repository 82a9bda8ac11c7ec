<script setup lang="ts">
/** Points a cohort fit whose mortality is impossible to the state-space model. */
import { isStateSpace, type Fit } from '@shared/runs/fit/schema'
import { computed } from 'vue'
import CalloutBox from '../../components/CalloutBox.vue'
import { whyNoStateSpace } from './families'
import FamilyButton from './FamilyButton.vue'

const { fit } = defineProps<{ fit: Fit }>()
const applies = computed(() => fit.result.impossible && !isStateSpace(fit))
const obstacle = computed(() => whyNoStateSpace(fit.data.stock))
</script>

<template>
  <CalloutBox v-if="applies" class="offer" tone="info">
    Mortality comes out impossible in the cohort model. The state-space model keeps it above 0. {{ obstacle }}
    <template #action>
      <FamilyButton v-if="!obstacle" class="primary small" :stock-id="fit.data.id" family="state-space" />
    </template>
  </CalloutBox>
</template>
