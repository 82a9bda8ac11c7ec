import type { EncodedFile } from '@shared/api'
import { defineStore } from 'pinia'
import { shallowRef } from 'vue'

/** Carries files from wherever they were dropped or picked to the Import screen. */
export const useImportStore = defineStore('import', () => {
  const incoming = shallowRef<EncodedFile[]>([])

  function begin(files: EncodedFile[]): void {
    incoming.value = files
  }

  return { incoming, begin }
})
