<script setup lang="ts">
/** Switches a stock's draft to a family. From outside the stock's own tabs, it goes to the Fit tab first. */
import type { FamilyName } from '@shared/settings/parameters'
import { useRoute, useRouter } from 'vue-router'
import { FAMILIES } from './families'
import { useLiveFit } from './live-fit'

const props = defineProps<{ stockId: number; family: FamilyName }>()
const route = useRoute()
const router = useRouter()

async function choose(): Promise<void> {
  const { stockId, family } = props
  const home = `/stocks/${stockId}/`
  // A form with unsaved entries may refuse to be left.
  if (!route.path.startsWith(home) && (await router.push(`${home}fit`))) return
  const fit = useLiveFit(stockId)
  await fit.open()
  fit.chooseFamily(family)
}
</script>

<template>
  <button type="button" class="button" @click="choose">
    Switch to the {{ FAMILIES[family].label.toLowerCase() }}
  </button>
</template>
