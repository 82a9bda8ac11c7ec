<script setup lang="ts">
import type { Role } from '@shared/stock/loading'
import { computed, ref } from 'vue'
import { textFile } from '../../../client'
import SelectField from '../../../components/fields/SelectField.vue'
import TextField from '../../../components/fields/TextField.vue'
import { withFiles, withPart } from '../draft'
import { useDataEditor } from '../data-editor'
import { ROLE_LABELS, TABLE_ROLES } from './labels'
import PasteDialog from './PasteDialog.vue'

const open = defineModel<boolean>('open', { required: true })
const { draft, change, parts } = useDataEditor()

const ROLE_OPTIONS = TABLE_ROLES.map((value) => ({ value, label: ROLE_LABELS[value] }))
const text = ref('')
const name = ref('')
const role = ref<Role>(parts.value.some((part) => part.role === 'catch') ? 'survey' : 'catch')

const fileNamed = (stem: string): string => `${stem.replace(/[/\\#]/g, '-')}.txt`
const isTaken = (stem: string): boolean => parts.value.some(({ file }) => file === fileNamed(stem))
const defaultName = computed(() => {
  const plain = `Pasted ${role.value.replaceAll('-', ' ')}`
  let stem = plain
  for (let number = 2; isTaken(stem); number++) stem = `${plain} ${number}`
  return stem
})
const stem = computed(() => name.value.trim() || defaultName.value)

function add(): void {
  const file = textFile(fileNamed(stem.value), text.value)
  change(withPart(withFiles(draft.value, [file]), file.name, { role: role.value }))
  open.value = false
}
</script>

<template>
  <PasteDialog
    title="Paste a table"
    description="Copy it from a spreadsheet with its year and age headings."
    submit-label="Add table"
    :submit-disabled="text.trim() === '' || isTaken(stem)"
    :has-text="text.trim() !== ''"
    @close="open = false"
    @submit="add"
  >
    <TextField v-model="text" label="Table" :rows="12" wrap="off" spellcheck="false" />
    <div class="pair">
      <SelectField v-model="role" label="It holds" :options="ROLE_OPTIONS" />
      <TextField
        v-model="name"
        label="Name"
        :placeholder="defaultName"
        :error="isTaken(stem) ? 'Another table has this name.' : undefined"
      />
    </div>
  </PasteDialog>
</template>

<style scoped>
.pair {
  display: grid;
  grid-template-columns: 1fr 2fr;
  gap: 12px;
}
</style>
