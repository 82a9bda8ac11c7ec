<script setup lang="ts">
import CalloutBox from '../../components/CalloutBox.vue'

defineProps<{ complaint: string | undefined }>()
</script>

<template>
  <CalloutBox v-if="complaint" class="complaint" tone="danger" title="Put this right first." role="alert">
    {{ complaint }}
  </CalloutBox>
</template>

<style scoped>
.complaint {
  flex-basis: 100%;
}
</style>
