import { consequencesOf } from '../../results/consequences'
import { mortalityBandOf } from '../../results/mortality'
import { leadingRival } from '../../results/rivals'
import { briefNotices } from '../../stock/messages'
import type { RunKind } from '../kind'
import { seedsOf } from './command'
import { comparedSettings } from './differences'
import { noticesOf } from './notices'
import { fitManuscript } from './report'
import type { FitRun } from './schema'
import { fitView } from './view'
import { rivalsSentence } from './view/state-space/rivals-words'

function json(run: FitRun): object {
  const { stock, id, version, hash } = run.data
  return {
    verdict: run.verdict,
    ...run.result,
    warnings: [...run.result.warnings, ...Object.values(run.refusals ?? {})],
    mortalityBand: mortalityBandOf(run),
    rivals: run.rivals?.rungs,
    leadingRival: leadingRival(run),
    rivalsSentence: rivalsSentence(run),
    consequences: run.consequences && consequencesOf(run.consequences, run.assumptions),
    calibrated: run.calibration,
    checks: run.checks,
    settings: run.settings,
    stock: { id, name: stock.name, version, hash, simulated: stock.simulated, outdated: run.outdated },
    notices: briefNotices(noticesOf(run)),
  }
}

export const fit: RunKind<FitRun> = {
  noun: 'Fit',
  plural: 'Fits',
  view: (run) => fitView(run, run.name),
  manuscript: (view, run) => fitManuscript(view, run, run.id),
  json,
  stockName: (run) => run.data.stock.name,
  seed: (run) => seedsOf(run).at(0) ?? null,
  settings: comparedSettings,
}
