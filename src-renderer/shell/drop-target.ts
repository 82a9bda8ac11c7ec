import type { EncodedFile } from '@shared/api'
import { onScopeDispose, shallowRef } from 'vue'

export interface DropTarget {
  /** Says what a drop will do. */
  invitation: string
  take: (files: EncodedFile[]) => Promise<void>
}

/** What takes the data files that are dropped on the screen, in place of a new stock. */
export const dropTarget = shallowRef<DropTarget>()

/** Takes dropped files for as long as the calling component lives. */
export function takeDroppedFiles(target: DropTarget): void {
  dropTarget.value = target
  onScopeDispose(() => {
    if (dropTarget.value === target) dropTarget.value = undefined
  })
}
