import type { EncodedFile } from '@shared/api'
import type { PickKind } from '@shared/desktop'
import { isProjectFile } from '@shared/project-file'
import { STUDY_PRESETS, type StudyChoices } from '@shared/settings/study'
import { useRouter } from 'vue-router'
import { api, pickFiles } from '../client'
import { useImportStore, type Roles } from '../screens/data/import-store'
import { useStoredItems } from '../stores/stored-items'
import { useToasts } from '../stores/toasts'

interface OpenActions {
  openFiles: (files: EncodedFile[], roles?: Roles) => Promise<void>
  choose: (kind: PickKind) => Promise<void>
  openExample: (id: string) => Promise<void>
  startStudy: (design: StudyChoices, name?: string) => Promise<void>
  reproducePaper: () => Promise<void>
}

/** Actions that open files, an example or a new study. Each ends by going to the screen that shows it. */
export function useOpenActions(): OpenActions {
  const router = useRouter()
  const storedItems = useStoredItems()
  const toasts = useToasts()
  const importing = useImportStore()

  async function show(path: string): Promise<void> {
    await storedItems.refresh()
    await router.push(path)
  }

  async function openFiles(files: EncodedFile[], roles?: Roles): Promise<void> {
    // A project file that lies among a folder's data is just another file to set aside.
    if (!files.every(({ name }) => isProjectFile(name))) {
      importing.begin(files, roles)
      await router.push('/import')
      // If the user chose to stay with unsaved work, these must not turn up in a later import.
      if (router.currentRoute.value.path !== '/import') importing.begin([])
      return
    }
    for (const file of files) {
      const stock = await api.call('projects.import', { file })
      toasts.show(`Opened the project “${stock.name}”.`)
      await show(`/stocks/${stock.id}/data`)
    }
  }

  async function startStudy(design: StudyChoices, name?: string): Promise<void> {
    const study = await api.call('studies.start', { design, name })
    await show(`/runs/${study.id}`)
  }

  return {
    openFiles,
    startStudy,
    choose: (kind) => toasts.attempt(async () => openFiles(await pickFiles(kind))),
    openExample: (id) =>
      toasts.attempt(async () => show(`/stocks/${(await api.call('examples.open', { id })).id}/fit`)),
    reproducePaper: () => toasts.attempt(() => startStudy(STUDY_PRESETS['paper-table-1'])),
  }
}
