<script setup lang="ts">
import type { Problem } from '@shared/stock/messages'
import { ref, shallowRef } from 'vue'
import AppDialog from '../components/AppDialog.vue'
import TextField from '../components/fields/TextField.vue'
import ProblemList from '../components/ProblemList.vue'
import { problemsOf } from '../composables/problems'
import type { DetailsEdit } from '../stores/editing'
import { useStoredItems } from '../stores/stored-items'

const props = defineProps<{ edit: DetailsEdit }>()
const emit = defineEmits<{ close: [] }>()
const storedItems = useStoredItems()
const name = ref(props.edit.name)
const notes = ref(props.edit.notes)
const problems = shallowRef<Problem[]>([])

async function save(): Promise<void> {
  try {
    await props.edit.save({ name: name.value, notes: notes.value })
    await storedItems.refresh()
    emit('close')
  } catch (error) {
    problems.value = problemsOf(error)
  }
}
</script>

<template>
  <AppDialog
    open
    :title="edit.title"
    :description="edit.description"
    submit-label="Save"
    :submit-disabled="!name.trim()"
    @update:open="emit('close')"
    @submit="save"
  >
    <TextField
      v-model="name"
      label="Name"
      maxlength="200"
      :error="name.trim() ? undefined : 'Give it a name.'"
    />
    <TextField v-if="notes !== undefined" v-model="notes" label="Notes" :rows="5" />
    <ProblemList v-if="problems.length" :problems="problems" />
  </AppDialog>
</template>
