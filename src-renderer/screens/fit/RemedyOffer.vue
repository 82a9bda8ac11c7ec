<script setup lang="ts">
import type { Remedy } from '@shared/results/fit'
import type { FitSettings } from '@shared/settings/fit'
import CalloutBox from '../../components/CalloutBox.vue'

defineProps<{ remedy?: Remedy | null }>()
defineEmits<{ take: [settings: FitSettings] }>()
</script>

<template>
  <CalloutBox v-if="remedy" class="offer" tone="info">
    This fit gives no answer, but a simpler model does.
    <template #action>
      <button class="button primary small" @click="$emit('take', remedy.settings)">{{ remedy.label }}</button>
    </template>
  </CalloutBox>
</template>
