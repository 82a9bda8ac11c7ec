/** Comparisons of optimisers. */
import type { BenchmarkSource } from '@main/engine/benchmark/source'
import type { Store } from '@main/store'
import type { Benchmark } from '@shared/runs/benchmark/schema'
import type { RunSummary } from '@shared/runs'
import { PROBLEM_SETS, type LikelihoodSettings, type TestSource } from '@shared/settings/benchmark'
import { appVersion } from './app'
import type { Handlers } from './context'
import { requireIndices } from './fits'
import { cancelRecordJob, startRecordJob } from './record-jobs'

interface Origin extends Pick<RunSummary, 'stockId' | 'stockVersion' | 'name'> {
  subjects: BenchmarkSource[]
  source: Benchmark['source']
}

function originInStock(
  store: Store,
  { stockId, ...settings }: LikelihoodSettings & { stockId: number },
): Origin {
  const data = store.stocks.get(stockId)
  requireIndices(data, settings.model)
  const { stock, version } = data
  return {
    stockId,
    stockVersion: version,
    name: 'Optimisers on the likelihood',
    subjects: [{ ...settings, stock }],
    source: { ...settings, stock: stock.name, simulated: stock.simulated },
  }
}

async function originInTests(source: TestSource): Promise<Origin> {
  const { checkedProblem } = await import('./test-problems')
  const { problems, n, noise } = source
  const ids = [...new Set(problems.flatMap((id) => PROBLEM_SETS.get(id)?.problems ?? id))]
  const names = ids.map((id) => checkedProblem(id, n).name)
  return {
    stockId: null,
    stockVersion: null,
    name: `Optimisers on ${ids.length > 1 ? `${ids.length} problems` : names[0]}${noise ? ', with noise' : ''}`,
    subjects: ids.map((problem) => ({ problem, n, noise })),
    source,
  }
}

export const benchmarkHandlers: Handlers<'races'> = {
  'races.catalogue': async () => {
    const { methods, problems } = (await import('./test-problems')).testCatalogue
    return { methods: methods.map(({ id, name, family }) => ({ id, name, family })), problems }
  },

  'races.start': async ({ on, settings, name, workers }, context) => {
    const { subjects, source, ...label } =
      'stockId' in on ? originInStock(context.store(), on) : await originInTests(on)
    return startRecordJob(
      {
        label: { ...label, kind: 'race', name: name ?? label.name },
        workers,
        work: async (controls): Promise<Benchmark> => {
          const { runBenchmark } = await import('@main/jobs/benchmark-job')
          return { source, settings, result: await runBenchmark(subjects, settings, controls), appVersion }
        },
        eventOf: (benchmark) => ({ type: 'race-progress', race: benchmark }),
      },
      context,
    )
  },

  'races.cancel': cancelRecordJob,
}
