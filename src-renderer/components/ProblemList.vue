<script setup lang="ts">
import { describePlace, describePlaceInFile, groupProblems, type Problem } from '@shared/stock/messages'
import CalloutBox from './CalloutBox.vue'

defineProps<{ problems: Problem[] }>()
/** The slot sits under each problem, for the controls that put it right. */
defineSlots<{ default?: (props: { problem: Problem }) => unknown }>()
</script>

<template>
  <div role="alert">
    <ul class="plain-list stack">
      <li v-for="({ summary: problem, others }, index) in groupProblems(problems)" :key="index">
        <CalloutBox tone="danger" :title="problem.place && describePlace(problem.place)">
          <p>{{ problem.cause }}</p>
          <p v-if="problem.remedy" class="muted">{{ problem.remedy }}</p>
          <slot :problem="problem" />
          <details v-if="others.length > 0">
            <summary>The next {{ others.length }}</summary>
            <ul class="plain-list stack others">
              <li v-for="(other, at) in others" :key="at">
                <p>
                  <span v-if="other.place" class="muted">At {{ describePlaceInFile(other.place) }}:</span>
                  {{ other.cause }}
                </p>
                <slot :problem="other" />
              </li>
            </ul>
          </details>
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

details,
.others {
  margin-top: 6px;
}

summary {
  cursor: pointer;
}
</style>
