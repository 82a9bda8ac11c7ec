<script setup lang="ts">
import CalloutBox from '../../components/CalloutBox.vue'
import type { Removal } from './use-undoable-edit'

/**
 * Goes under the control named `at`. If changing that control removed a fixed or tied value, says so and offers
 * Undo.
 */
defineProps<{ removal: Removal | undefined; at: string }>()
</script>

<template>
  <CalloutBox v-if="removal?.at === at" tone="warning" role="status" class="removal">
    <p>That {{ removal.text }}.</p>
    <button type="button" class="button small" @click="removal.undo">Undo</button>
  </CalloutBox>
</template>

<style scoped>
.removal,
button {
  margin-top: 4px;
}
</style>
