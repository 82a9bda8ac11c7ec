import { defineStore } from 'pinia'
import { shallowRef } from 'vue'

export interface Details {
  name: string
  /** Only runs have notes. */
  notes?: string
}

export interface DetailsEdit extends Details {
  title: string
  description: string
  save: (details: Details) => Promise<unknown>
}

/** The stock or run whose name is being edited, in the shell's one dialog. */
export const useEditing = defineStore('editing', () => ({ edit: shallowRef<DetailsEdit>() }))
