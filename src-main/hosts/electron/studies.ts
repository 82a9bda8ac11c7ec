/** What the desktop does about this app's own studies. One run from a terminal is that terminal's business. */
import type { Service } from '@main/service'
import { endNotice, isLongStudy } from '@shared/desktop'
import type { StudyRun } from '@shared/results/runs'
import { app, Notification, powerSaveBlocker } from 'electron'
import { agreesTo, currentWindow, tellPage } from './window'

const NO_PROGRESS = -1

/** A notification that is collected as garbage no longer answers clicks. */
const notices = new Set<Electron.Notification>()

/** The page itself tells a user who is looking at it. */
function announce(study: StudyRun): void {
  if (!isLongStudy(study) || currentWindow()?.isFocused() || !Notification.isSupported()) return
  const notice = new Notification({ title: 'Taufit', body: endNotice(study) })
  notices.add(notice)
  notice.on('click', () => {
    notices.delete(notice)
    tellPage({ type: 'show-run', id: study.id })
  })
  notice.show()
}

export function followStudies(service: Service): void {
  const running = new Map<number, StudyRun>()
  let blocker: number | undefined

  function showProgress(): void {
    const sum = (key: 'finished' | 'total'): number =>
      [...running.values()].reduce((count, study) => count + study[key], 0)
    currentWindow()?.setProgressBar(running.size > 0 ? sum('finished') / sum('total') : NO_PROGRESS)
    if (running.size > 0) blocker ??= powerSaveBlocker.start('prevent-app-suspension')
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker)
      blocker = undefined
    }
  }

  service.subscribe((event) => {
    if (event.type !== 'study-progress') return
    const { study } = event
    if (study.status !== 'running') {
      if (running.delete(study.id)) announce(study)
    } else if (service.ownStudies().includes(study.id)) running.set(study.id, study)
    showProgress()
  })
}

export function askBeforeQuitting(service: Service): void {
  function ask(event: Electron.Event): void {
    const count = service.ownStudies().length
    if (count === 0) return
    const message = count === 1 ? 'A study is still running.' : `${count} studies are still running.`
    const detail = 'Quitting stops the work. The fits that have finished are kept.'
    if (!agreesTo({ message, detail }, 'Keep running', 'Quit')) event.preventDefault()
  }
  // On macOS the app outlives its window. Elsewhere every way of quitting begins by closing it.
  if (process.platform === 'darwin') app.on('before-quit', ask)
  else app.on('browser-window-created', (_event, window) => window.on('close', ask))
}
