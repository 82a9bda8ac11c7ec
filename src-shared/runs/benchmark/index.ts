import { settingsOf } from '../../views/traits'
import type { Facts } from '../../views/tree'
import type { RunKind } from '../kind'
import { benchmarkManuscript } from './report'
import { benchmarkOfStockSchema, type BenchmarkRun } from './schema'
import { benchmarkView } from './view'

function benchmarkSettings(run: BenchmarkRun): Facts['items'] {
  const { source } = run
  return settingsOf(
    benchmarkView(run, run.name),
    'stock' in source ? { Stock: source.stock } : { Problems: source.problems, Variables: source.n },
  )
}

export const benchmark: RunKind<BenchmarkRun> = {
  noun: 'Comparison of optimisers',
  plural: 'Optimiser comparisons',
  recordSchema: benchmarkOfStockSchema,
  view: (run) => benchmarkView(run, run.name),
  manuscript: (view, run, { data }) => benchmarkManuscript(view, run, data),
  json: ({ result, settings, source }) => ({ ...result, settings, source }),
  stockName: ({ source }) => ('stock' in source ? source.stock : ''),
  seed: (run) => run.settings.seed,
  settings: (runs) => runs.map(benchmarkSettings),
}
