<script setup lang="ts">
import EmptyState from '../components/EmptyState.vue'
</script>

<template>
  <EmptyState heading="h1" title="There is no such page" text="Choose a stock or a study from the sidebar.">
    <RouterLink class="button primary" to="/">Go to the start</RouterLink>
  </EmptyState>
</template>
