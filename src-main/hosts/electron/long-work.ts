/**
 * Progress in the taskbar, notifications, keeping the computer awake and asking before quitting, while this app
 * runs long work. Studies that a terminal runs are ignored.
 */
import type { Service } from '@main/service'
import { onLongWork, type LongWork } from '@shared/long-work'
import { app, Notification, powerSaveBlocker } from 'electron'
import { askToConfirm, currentWindow, sendToPage } from './window'

const NO_PROGRESS = -1
const ABOUT_A_STUDY = {
  message: 'A study is still running.',
  detail: 'Quitting stops all work. A study keeps the fits that it has finished, and can be resumed.',
}
const ABOUT_OTHER_WORK = {
  message: 'A plan, a batch or a comparison of optimisers is still running.',
  detail: 'If you quit, it is lost, but for the runs that a batch has made.',
}

/** Keeps notifications from being garbage collected, after which they would no longer answer clicks. */
const notices = new Set<Electron.Notification>()

/** Shows a system notification that work has ended, unless the window has the focus. Then the page says so itself. */
function announce({ ending }: LongWork): void {
  if (!ending || currentWindow()?.isFocused() || !Notification.isSupported()) return
  const notice = new Notification({ title: 'Taufit', body: ending.text })
  notices.add(notice)
  notice.on('click', () => {
    notices.delete(notice)
    sendToPage({ type: 'show', path: ending.path })
  })
  notice.show()
}

export function followLongWork(service: Service): void {
  const shares = new Map<string, number>()
  let blocker: number | undefined

  function showProgress(): void {
    currentWindow()?.setProgressBar(shares.size > 0 ? Math.min(...shares.values()) : NO_PROGRESS)
    if (shares.size > 0) blocker ??= powerSaveBlocker.start('prevent-app-suspension')
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker)
      blocker = undefined
    }
  }

  service.subscribe(
    onLongWork((work, event) => {
      const isOwn = event.type !== 'study-progress' || service.ownWork().studies.includes(event.study.id)
      if (!work.running) {
        if (shares.delete(work.key)) announce(work)
      } else if (isOwn) shares.set(work.key, work.share)
      showProgress()
    }),
  )
}

export function askBeforeQuitting(service: Service): void {
  function ask(event: Electron.Event): void {
    const { studies, records } = service.ownWork()
    if (studies.length + records.length === 0) return
    const question = studies.length > 0 ? ABOUT_A_STUDY : ABOUT_OTHER_WORK
    if (!askToConfirm(question, 'Keep running', 'Quit')) event.preventDefault()
  }
  // On macOS the app outlives its window. Elsewhere every way of quitting begins by closing it.
  if (process.platform === 'darwin') app.on('before-quit', ask)
  else app.on('browser-window-created', (_event, window) => window.on('close', ask))
}
