<script setup lang="ts">
/** Says where the structure comes from, and changes that: to the default, a file of the stock's, or any other. */
import { listed } from '@shared/numbers'
import type { StateSpaceChoices } from '@shared/settings/state-space/settings'
import type { Structure } from '@shared/settings/state-space/structure'
import { writeSamConfiguration } from '@shared/settings/state-space/write-sam'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { computed, ref, shallowRef, watch } from 'vue'
import { api, pickFiles, saveFile, textFile } from '../../client'
import CalloutBox from '../../components/CalloutBox.vue'
import SelectField from '../../components/fields/SelectField.vue'
import { useToasts } from '../../stores/toasts'
import RefusalDialog from './RefusalDialog.vue'
import { withoutKeys } from './additions'
import { isReadFrom } from './structure-source'
import { useConfiguration } from './use-configuration'

const { stock, structure } = defineProps<{ stock: Stock; structure: Structure | undefined }>()
const choices = defineModel<StateSpaceChoices>({ required: true })
const { use, useDefault, refusal } = useConfiguration(choices, () => stock)
const toasts = useToasts()

const configurations = computed(() => stock.configurations ?? [])
/** The position of one of the stock's configurations, or a word. */
const source = computed(() => {
  const given = choices.value.structure
  if (!given) return ['default', '0'].at(configurations.value.length) ?? 'unchosen'
  if (Object.keys(given).length === 0) return 'default'
  const position = configurations.value.findIndex((one) => isReadFrom(given, one, stock))
  return position < 0 ? 'own' : String(position)
})

/** A structure that was edited or loaded stays on the list after another is chosen, so that it is not lost. */
const own = shallowRef<StateSpaceChoices['structure']>()
watch(choices, () => source.value === 'own' && (own.value = choices.value.structure), { immediate: true })

const options = computed(() => [
  ...(source.value === 'unchosen' ? [{ value: 'unchosen', label: 'Choose…' }] : []),
  ...configurations.value.map(({ file }, position) => ({ value: String(position), label: file })),
  { value: 'default', label: 'Taufit’s default' },
  ...(own.value
    ? [{ value: 'own', label: own.value.file ? `${own.value.file}, as loaded` : 'Your edits' }]
    : []),
])

/** The list shows this while its file is in question, and goes back to what is fitted if the user cancels. */
const picked = ref('')

function choose(value: string): void {
  picked.value = value
  if (value === 'default') useDefault.take()
  else if (value === 'own')
    choices.value = { ...withoutKeys(choices.value, ['ignoreUnsupported']), structure: own.value }
  else use(configurations.value[Number(value)])
}

async function load(): Promise<void> {
  const files = await pickFiles('files')
  if (files.length > 1)
    throw new InputError({ code: 'several-configurations', cause: 'Choose one configuration file.' })
  picked.value = source.value
  for (const file of files) use(await api.call('files.configuration', { file }))
}

async function save(): Promise<void> {
  if (structure) await saveFile(textFile('model.cfg', writeSamConfiguration(structure, stock)))
}
</script>

<template>
  <SelectField
    :model-value="refusal ? picked : source"
    label="Taken from"
    help="A SAM configuration says which ages share their parameters."
    :options="options"
    @update:model-value="choose"
  />
  <CalloutBox v-if="structure?.ignored?.length" tone="warning">
    It goes without {{ listed(structure.ignored) }}.
  </CalloutBox>
  <div class="row files">
    <button type="button" class="button small" @click="toasts.attempt(load)">Load a file…</button>
    <button type="button" class="button small" :disabled="!structure" @click="toasts.attempt(save)">
      Save for SAM…
    </button>
  </div>
  <RefusalDialog v-model="refusal" />
</template>

<style scoped>
.files {
  flex-wrap: wrap;
  margin-top: -6px;
  gap: 6px;
}
</style>
