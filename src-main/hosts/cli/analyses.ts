import type { Service } from '@main/service'
import { ANALYSES, FIRST_STAGE } from '@shared/api'
import { timeLeft } from '@shared/numbers'
import type { AnalysisName } from '@shared/runs/fit/schema'
import { describeEarlyAnswer } from '@shared/runs/fit/view/verdict'
import { describeStage } from '@shared/results/wait'
import { InputError } from '@shared/stock/messages'
import { EXIT, explain, tell } from './output'
import { onInterrupt } from './session'
import { StatusLine } from './status-line'

type AnalysisFlags = Partial<Record<'seed' | 'replicates' | 'workers', number>>

/** Those of the flags that an analysis takes. */
export function analysisOptions(
  name: AnalysisName,
  { seed, replicates, workers }: AnalysisFlags,
): AnalysisFlags {
  return {
    seed,
    workers,
    ...(name === 'calibration' && { replicates }),
  }
}

/**
 * Runs each post-fit analysis in turn and adds it to the run. If one is refused or cancelled, the run is kept
 * without it.
 */
export async function appendToRun(
  service: Service,
  runId: number,
  names: AnalysisName[],
  flags: AnalysisFlags,
): Promise<void> {
  const target = { runId }
  for (const name of names) {
    const { call, doing } = ANALYSES[name]
    const line = new StatusLine(`${doing}: ${FIRST_STAGE}`)
    const unsubscribe = service.subscribe((event) => {
      if (event.type !== 'addition-progress') return
      const { fraction: share, secondsLeft, earlyAnswer } = event
      const answer = earlyAnswer && describeEarlyAnswer(earlyAnswer)
      const progress = [describeStage({ doing, share }), timeLeft(secondsLeft)].filter(Boolean).join(', ')
      line.text = answer ? `${progress} · ${answer}` : progress
    })
    const stopListening = onInterrupt(() => void service.reply('fits.cancelAddition', { target, name }))
    try {
      const input = { target, ...analysisOptions(name, flags) }
      const value = await service.call(call, input).finally(() => line.stop())
      if (value) continue
      tell(`Cancelled. Run ${runId} is kept without its ${name}.`)
      process.exitCode = EXIT.cancelled
      return
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      for (const problem of error.problems) tell(`Warning: No ${name}: ${explain(problem)}`)
    } finally {
      unsubscribe()
      stopListening()
    }
  }
}
