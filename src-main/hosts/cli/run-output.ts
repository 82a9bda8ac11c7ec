/** A run as its command prints it. `taufit runs ID` prints the same. */
import { shellWord } from '@shared/report/command'
import { kindOf, runView, type Run } from '@shared/runs'
import { noticesOf } from '@shared/runs/fit/notices'
import { print, tell, tellNotices } from './output'
import type { GlobalOptions } from './session'

export function runJson(run: Run): object {
  const { id, kind, status, name, notes, createdAt, appVersion } = run
  return { id, kind, status, name, notes, createdAt, appVersion, ...kindOf(run).json(run) }
}

export function printRun(options: GlobalOptions, run: Run): void {
  print(options, runJson(run), () => runView(run))
  if (run.kind !== 'fit') return
  // A view is for screens too, so it names no flags.
  if (!options.json) tellNotices(noticesOf(run).filter(({ flag }) => flag))
  if (!run.result.remedy) return
  const { label, settings } = run.result.remedy
  const optimisers = settings.outer === run.settings.outer && settings.inner === run.settings.inner
  const flags = `--model ${shellWord(JSON.stringify(settings.model))}${optimisers ? '' : ', and no --outer or --inner'}`
  tell(`Note: ${label}, by fitting again with ${flags}`)
}
