import { defineStore } from 'pinia'
import { ref } from 'vue'
import { api, saveFile } from '../../client'

export const useReports = defineStore('reports', () => {
  const saving = ref(false)

  /** Saves a run's report, by default with every section. */
  async function save(id: number, sections?: string[]): Promise<void> {
    saving.value = true
    try {
      await saveFile(await api.call('reports.render', { id, format: 'html', sections }))
    } finally {
      saving.value = false
    }
  }

  return { saving, save }
})
