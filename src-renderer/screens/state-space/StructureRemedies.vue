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
  return [useDefault]
})
/** The stock's configurations, if the fit waits for a choice among them. */
const rivals = computed(() => {
  const { configurations = [] } = stock
  const answers = problems.find(({ code }) => code === 'several-configurations')?.question?.answers ?? []
  return answers.flatMap(({ label, detail, part }) => {
    const configuration = configurations.find(({ file }) => file === part)
    return configuration ? { configuration, label, detail } : []
  })
})
</script>

<template>
  <ul v-if="rivals.length > 0" class="plain-list rivals">
    <li v-for="{ configuration, label, detail } in rivals" :key="configuration.file">
      <button class="button" @click="use(configuration)">Use “{{ label }}”</button>
      <p class="small muted">{{ detail }}</p>
    </li>
  </ul>
  <button
    v-for="({ label, take }, position) in offers"
    :key="label"
    class="button"
    :class="{ primary: position === 0 && rivals.length === 0 && offers.length <= 2 }"
    @click="take"
  >
    {{ label }}
  </button>
  <RefusalDialog v-model="refusal" />
</template>

<style scoped>
.rivals {
  display: grid;
  flex-basis: 100%;
  margin-bottom: 6px;
  text-align: left;
  gap: 10px;
}

.rivals .button {
  max-width: 100%;
  height: auto;
  min-height: 30px;
  white-space: normal;
  overflow-wrap: anywhere;
}
</style>
