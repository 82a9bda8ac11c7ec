/** A worker whose tasks misbehave on request, and tell which thread ran them. */
import { tellingStages } from '@main/jobs/stages'
import { packBatch } from '@main/store/batches'
import { threadId } from 'node:worker_threads'

let fits = 0

export function fit({ settings, channel }) {
  fits += 1
  tellingStages(channel, (onStage) => onStage({ doing: 'Spinning', share: 0.5 }))
  if (settings.outer === 'gss-curvature') for (;;);
  if (settings.inner === 'bfgs') process.exit(1)
  return {
    result: {
      tau: settings.innerTolerance,
      estimates: [],
      converged: false,
      impossible: false,
      model: {},
      warnings: [],
      threadId,
      fits,
    },
  }
}

export function batch({ series: { truth }, planned: { series, first, count } }) {
  if (truth.years === 13 && first >= 50) process.exit(1)
  if (truth.years === 14 && first >= 50) for (;;);
  const replicates = Array.from({ length: count }, (_, offset) => first + offset).map((replicate) =>
    replicate % 10 === 9
      ? { replicate, tau: null, failure: 'No luck.' }
      : { replicate, tau: 0.001 + (replicate % 7) / 30 },
  )
  return { batch: packBatch(series, truth, [replicates]), milliseconds: count / 10 }
}

export function analysis({ seed, channel }) {
  if (channel) {
    const listeners = new BroadcastChannel(channel)
    listeners.postMessage({ share: 0.5, earlyAnswer: { pValue: 0.025, replicates: 39 } })
    listeners.close()
  }
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, seed)
  return { result: { seed, made: performance.now() } }
}
