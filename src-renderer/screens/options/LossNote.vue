<script setup lang="ts">
import CalloutBox from '../../components/CalloutBox.vue'
import type { Loss } from './use-undoable-edit'

/** Stands under the control named `at`, and shows only a loss that it caused. */
defineProps<{ loss: Loss | undefined; at: string }>()
</script>

<template>
  <CalloutBox v-if="loss?.at === at" tone="warning" role="status" class="loss">
    <p>That {{ loss.text }}.</p>
    <button type="button" class="button small" @click="loss.undo">Undo</button>
  </CalloutBox>
</template>

<style scoped>
.loss,
button {
  margin-top: 4px;
}
</style>
