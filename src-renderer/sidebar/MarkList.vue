<script setup lang="ts">
import type { Mark } from './marks'

defineProps<{ marks: Mark[] }>()
</script>

<template>
  <span v-for="mark in marks" :key="mark.text" class="badge" :class="mark.tone" :title="mark.detail">{{
    mark.text
  }}</span>
</template>
