/** A run as its command prints it. `taufit runs ID` prints the same. */
import type { Run } from '@shared/results/runs'
import type { Notice } from '@shared/stock/messages'
import { runView } from '@shared/views/run'
import { print } from './output'
import type { GlobalOptions } from './session'

/** Without their lists of cells, which can be longer than the result. */
export function briefNotices(notices: Notice[]): object[] {
  return notices.map(({ code, message, severity, place }) => ({ code, message, severity, place }))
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
    ...run.result,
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
}
