/** A run as its command prints it. `taufit runs ID` prints the same. */
import { shellWord } from '@shared/report/command'
import { mortalityBandOf } from '@shared/results/mortality'
import type { Run } from '@shared/results/runs'
import type { Notice } from '@shared/stock/messages'
import { runView } from '@shared/views/run'
import { print, tell, tellNotices } from './output'
import type { GlobalOptions } from './session'

/** Without their lists of cells, which can be longer than the result. */
export function briefNotices(notices: Notice[]): object[] {
  return notices.map(({ code, message, severity, place, flag }) => ({ code, message, severity, place, flag }))
}

export function runJson(run: Run): object {
  const { id, kind, status, name, notes, createdAt, appVersion } = run
  const common = { id, kind, status, name, notes, createdAt, appVersion }
  if (run.kind === 'plan' || run.kind === 'race')
    return { ...common, ...run.result, settings: run.settings, source: run.source }
  if (run.kind === 'study') {
    const { engineVersion, design, source, seconds, finished, total, scenarios, error } = run
    return { ...common, engineVersion, design, source, seconds, finished, total, scenarios, error }
  }
  const { stock, id: stockId, version, hash, notices } = run.data
  return {
    ...common,
    verdict: run.verdict,
    ...run.result,
    warnings: [...run.result.warnings, ...Object.values(run.refusals ?? {})],
    mortalityBand: mortalityBandOf(run),
    calibrated: run.calibration,
    checks: run.checks,
    settings: run.settings,
    stock: {
      id: stockId,
      name: stock.name,
      version,
      hash,
      simulated: stock.simulated,
      outdated: run.outdated,
    },
    notices: briefNotices(notices),
  }
}

export function printRun(options: GlobalOptions, run: Run): void {
  print(options, runJson(run), () => runView(run))
  if (run.kind !== 'fit') return
  // A view is for screens too, so it names no flags.
  if (!options.json) tellNotices(run.data.notices.filter(({ flag }) => flag))
  if (!run.result.remedy) return
  const { label, settings } = run.result.remedy
  const optimisers = settings.outer === run.settings.outer && settings.inner === run.settings.inner
  const flags = `--model ${shellWord(JSON.stringify(settings.model))}${optimisers ? '' : ', and no --outer or --inner'}`
  tell(`Note: ${label}, by fitting again with ${flags}`)
}
