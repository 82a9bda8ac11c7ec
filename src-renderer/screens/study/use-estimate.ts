import { isCancellation } from '@shared/results/wait'
import type { StudyEstimate } from '@shared/runs/study/schema'
import type { StudyDesign } from '@shared/settings/study'
import type { Problem } from '@shared/stock/messages'
import { useTimeoutFn } from '@vueuse/core'
import { shallowRef, watch, type ShallowRef } from 'vue'
import { api } from '../../client'
import { problemsOf } from '../../composables/problems'

const TYPING_MS = 400

/** Asks the service to check a design and estimate its time, whenever the user pauses in editing it. */
export function useEstimate(design: () => StudyDesign | undefined): {
  estimate: ShallowRef<StudyEstimate | null>
  problems: ShallowRef<Problem[]>
  isCancelled: ShallowRef<boolean>
} {
  const estimate = shallowRef<StudyEstimate | null>(null)
  const problems = shallowRef<Problem[]>([])
  const isCancelled = shallowRef(false)
  function request(asked: StudyDesign): void {
    api.call('studies.estimate', { design: asked }).then(
      (answer) => asked === design() && (estimate.value = answer),
      (error: unknown) => {
        if (asked !== design()) return
        isCancelled.value = isCancellation(error)
        if (!isCancelled.value) problems.value = problemsOf(error)
      },
    )
  }
  const debounce = useTimeoutFn(request, TYPING_MS, { immediate: false })
  watch(
    design,
    (asked) => {
      estimate.value = null
      problems.value = []
      isCancelled.value = false
      if (asked) debounce.start(asked)
      else debounce.stop()
    },
    { immediate: true },
  )
  return { estimate, problems, isCancelled }
}
