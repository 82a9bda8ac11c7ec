<script setup lang="ts">
import { useToasts } from '../stores/toasts'
import ToastItem from './ToastItem.vue'
import WaitList from './WaitList.vue'

const store = useToasts()
</script>

<template>
  <section class="toasts stack" aria-label="Notifications" aria-live="polite">
    <ToastItem v-for="toast in store.toasts" :key="toast.id" :toast="toast" />
    <WaitList />
  </section>
</template>

<style scoped>
.toasts {
  position: fixed;
  right: 20px;
  bottom: 20px;
  z-index: 40;
  width: 400px;
  gap: 8px;
  pointer-events: auto;
}
</style>
