import type { StudyEstimate } from '@shared/runs/study/schema'
import type { StudyDesign } from '@shared/settings/study'
import type { Problem } from '@shared/stock/messages'
import { shallowRef, watch, type ShallowRef } from 'vue'
import { api } from '../../client'
import { problemsOf } from '../../composables/problems'

const TYPING_MS = 400

/** Has the service check and time a design whenever it settles. */
export function useEstimate(design: () => StudyDesign | undefined): {
  estimate: ShallowRef<StudyEstimate | null>
  problems: ShallowRef<Problem[]>
} {
  const estimate = shallowRef<StudyEstimate | null>(null)
  const problems = shallowRef<Problem[]>([])
  watch(
    design,
    (asked, _before, onCleanup) => {
      estimate.value = null
      problems.value = []
      if (!asked) return
      let isCurrent = true
      const timer = setTimeout(() => {
        api.call('studies.estimate', { design: asked }).then(
          (answer) => isCurrent && (estimate.value = answer),
          (error: unknown) => isCurrent && (problems.value = problemsOf(error)),
        )
      }, TYPING_MS)
      onCleanup(() => {
        isCurrent = false
        clearTimeout(timer)
      })
    },
    { immediate: true },
  )
  return { estimate, problems }
}
