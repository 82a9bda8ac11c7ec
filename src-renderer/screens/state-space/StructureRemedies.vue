<script setup lang="ts">
/** The buttons that get a fit past a structure that it refused. */
import type { StateSpaceChoices } from '@shared/settings/state-space/settings'
import type { Problem } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { computed } from 'vue'
import RefusalDialog from './RefusalDialog.vue'
import { shownStructure } from './structure-source'
import { isUnsupported, useConfiguration, type Offer } from './use-configuration'

const { stock, problems } = defineProps<{ stock: Stock; problems: Problem[] }>()
const choices = defineModel<StateSpaceChoices>({ required: true })
const { use, goOnWithout, useDefault, refusal } = useConfiguration(choices, () => stock)

const offers = computed((): Offer[] => {
  const { configurations = [] } = stock
  if (isUnsupported(problems)) return [...configurations.map(goOnWithout), useDefault]
  if (problems.some(({ code }) => code === 'bad-configuration')) return [useDefault]
  if (shownStructure(choices.value, stock)) return []
  return [...configurations.map((one) => ({ label: `Use “${one.file}”`, take: () => use(one) })), useDefault]
})
</script>

<template>
  <button
    v-for="({ label, take }, position) in offers"
    :key="label"
    class="button"
    :class="{ primary: position === 0 && offers.length <= 2 }"
    @click="take"
  >
    {{ label }}
  </button>
  <RefusalDialog v-model="refusal" />
</template>
