import type { EncodedFile } from '@shared/api'
import type { Role } from '@shared/stock/loading'
import { defineStore } from 'pinia'
import { shallowRef } from 'vue'

/** The roles that the user has already given to files, by file name. */
export type Roles = Record<string, Role>

/** Carries files from wherever they were dropped or picked to the Import screen. */
export const useImportStore = defineStore('import', () => {
  const incoming = shallowRef<{ files: EncodedFile[]; roles: Roles }>({ files: [], roles: {} })

  function begin(files: EncodedFile[], roles: Roles = {}): void {
    incoming.value = { files, roles }
  }

  return { incoming, begin }
})
