<script setup lang="ts">
/** Stands in for work that a state-space fit cannot have. The slot says what it has instead. */
import CalloutBox from '../../components/CalloutBox.vue'
import FamilyButton from '../fit/FamilyButton.vue'

/** `subject` ends in its verb, as in "The checks are". */
defineProps<{ stockId: number; subject: string }>()
</script>

<template>
  <CalloutBox class="offer" tone="info" :title="`${subject} for the cohort model only.`">
    <slot>Switching to it keeps your state-space settings for when you switch back.</slot>
    <template #action><FamilyButton class="small" :stock-id="stockId" family="cohort" /></template>
  </CalloutBox>
</template>
