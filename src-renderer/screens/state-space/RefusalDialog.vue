<script setup lang="ts">
import AppDialog from '../../components/AppDialog.vue'
import ProblemList from '../../components/ProblemList.vue'
import type { Refusal } from './use-configuration'

const refusal = defineModel<Refusal | undefined>({ required: true })
</script>

<template>
  <AppDialog
    v-if="refusal"
    open
    wide
    title="This configuration cannot be used as it is"
    :description="`Nothing has been taken from “${refusal.file}” yet.`"
    :submit-label="refusal.offer.label"
    @submit="refusal.offer.take()"
    @update:open="refusal = undefined"
  >
    <ProblemList :problems="refusal.problems" />
  </AppDialog>
</template>
