<script setup lang="ts">
import CalloutBox from '../../components/CalloutBox.vue'
import type { Removal } from './use-undoable-edit'

/** Stands under the control named `at`, and shows only a loss that it caused. */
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
