/** Tells subscribers what changed in the store, whichever process changed it. */
import type { Store } from '@main/store'
import type { AppEvent } from '@shared/api'
import type { StudyRun } from '@shared/runs/study/schema'

const POLL_MILLISECONDS = 400
/** The first moments of a study are too slow to judge its pace by. */
const SETTLING_SECONDS = 0.3

function secondsLeft({ status, seconds, finished, total }: StudyRun): number | null {
  if (status !== 'running' || finished === 0 || seconds < SETTLING_SECONDS) return null
  return (seconds * (total - finished)) / finished
}

export class Events {
  private readonly listeners = new Set<(event: AppEvent) => void>()
  private store: Store | undefined
  private timer: NodeJS.Timeout | undefined
  private revision = 0
  /** The running studies, with what was last said of each and when more may be. */
  private readonly followed = new Map<number, { finished: number; nextAt: number }>()

  subscribe(listener: (event: AppEvent) => void): () => void {
    // A wrapper of its own lets one function be subscribed twice.
    const subscription = (event: AppEvent): void => listener(event)
    this.listeners.add(subscription)
    return () => this.listeners.delete(subscription)
  }

  watch(store: Store): void {
    this.revision = store.revision()
    this.store = store
    this.timer = setInterval(() => this.check(), POLL_MILLISECONDS).unref()
  }

  /** Makes sure that a study's end is told, however soon it comes. */
  follow(id: number): void {
    this.followed.set(id, { finished: 0, nextAt: 0 })
  }

  check(): void {
    const { store } = this
    if (!store) return
    try {
      const revision = store.revision()
      const { live } = store.runs.unfinished()
      const ended = [...this.followed.keys()].filter((id) => !live.includes(id))
      for (const id of [...live, ...ended]) this.reportStudy(store, id, ended.includes(id))
      if (revision === this.revision && ended.length === 0) return
      this.revision = revision
      this.emit({ type: 'library-changed' })
    } catch {
      // A fault of the store is explained by the next call that meets it.
    }
  }

  private reportStudy(store: Store, id: number, hasEnded: boolean): void {
    const last = this.followed.get(id) ?? { finished: 0, nextAt: 0 }
    if (hasEnded) this.followed.delete(id)
    else this.followed.set(id, last)
    if (this.listeners.size === 0 || (!hasEnded && performance.now() < last.nextAt)) return
    // Whoever waits for its end must hear of it, even if another process has deleted it since.
    const study = store.studies.get(id, true)
    if (study.status !== 'running') this.followed.delete(id)
    else if (study.finished === last.finished) return
    last.finished = study.finished
    // A large grid makes a large event, so it is sent less often.
    last.nextAt = performance.now() + 200 + study.scenarios.length
    this.emit({ type: 'study-progress', study, secondsLeft: secondsLeft(study) })
  }

  emit(event: AppEvent): void {
    for (const listener of [...this.listeners]) {
      try {
        listener(event)
      } catch (error) {
        // One subscriber's fault must not stop a study or fail a call that has been saved.
        console.error(error)
      }
    }
  }

  close(): void {
    clearInterval(this.timer)
    this.store = undefined
    this.listeners.clear()
  }
}
