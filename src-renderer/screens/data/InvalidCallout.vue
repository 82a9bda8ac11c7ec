<script setup lang="ts">
import CalloutBox from '../../components/CalloutBox.vue'

defineProps<{ errorMessage: string | undefined }>()
</script>

<template>
  <CalloutBox
    v-if="errorMessage"
    class="error-message"
    tone="danger"
    title="Put this right first."
    role="alert"
  >
    {{ errorMessage }}
  </CalloutBox>
</template>

<style scoped>
.error-message {
  flex-basis: 100%;
}
</style>
