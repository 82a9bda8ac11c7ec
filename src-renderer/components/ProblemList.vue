<script setup lang="ts">
import { describePlace, type Problem } from '@shared/stock/messages'
import CalloutBox from './CalloutBox.vue'

defineProps<{ problems: Problem[] }>()
/** The slot sits under each problem, for the controls that put it right. */
defineSlots<{ default?: (props: { problem: Problem }) => unknown }>()
</script>

<template>
  <div role="alert">
    <ul class="plain-list stack">
      <li v-for="(problem, index) in problems" :key="index">
        <CalloutBox tone="danger" :title="problem.place && describePlace(problem.place)">
          <p>{{ problem.cause }}</p>
          <p v-if="problem.remedy" class="muted">{{ problem.remedy }}</p>
          <slot :problem="problem" />
        </CalloutBox>
      </li>
    </ul>
  </div>
</template>

<style scoped>
ul {
  gap: 8px;
  text-align: left;
}
</style>
