/** The report of a comparison of optimisers. */
import type { BenchmarkRun } from './schema'
import type { StockVersion } from '../../results/runs'
import { paragraph } from '../../views/nodes'
import { counted } from '../../numbers'
import type { View } from '../../views/tree'
import { command, flag } from '../../report/command'
import type { ChapterNode, Manuscript } from '../../report/document'
import { equation, modelMethods, sentences } from '../../report/model-methods'
import { STATE_SPACE_OPENING } from '../fit/methods/state-space'
import { assemble, reproduction } from '../../report/outline'

function rules({ settings }: BenchmarkRun): ChapterNode[] {
  return [
    sentences(
      'The methods are based on those in Frimannslund (2006), Jadotte (1980) and O’Leary (2008).',
      `Each starts from the same point, with ${counted(settings.trials, 'first step')}; its median run is the one compared.`,
      'A call is one value, one gradient or one product with the Hessian.',
      'A run has solved its problem once the value at its best point x, without noise, is within the tolerance δ of the minimum f*:',
    ),
    equation('f(x) − f* ≤ δ'),
  ]
}

function likelihood({ result }: BenchmarkRun, data?: StockVersion): ChapterNode[] {
  const model = result.courses[0].ownSearch?.model
  if (!model || !data) return []
  const covariates = data.stock.covariates === null ? [] : null
  return [
    { kind: 'section', id: 'likelihood', title: 'The function', children: [] },
    ...(model.family === 'state-space'
      ? [
          paragraph(
            `${STATE_SPACE_OPENING}, with the settings listed above. L* is its log-likelihood, with the states integrated out by the Laplace approximation.`,
          ),
        ]
      : modelMethods([{ name: '', model, mortalityIsKnown: data.stock.mortality !== null, covariates }])),
    paragraph('The methods minimise f = −L*.'),
  ]
}

function benchmarkCommand({ source, settings }: BenchmarkRun, data?: StockVersion): ChapterNode[] {
  const subject =
    'problems' in source
      ? [['--problem', source.problems.join()], flag('--n', source.n), flag('--noise', source.noise)]
      : [
          flag('--stock', data?.id),
          ['--model', source.model],
          ['--inner', source.inner],
          flag('--inner-tolerance', source.innerTolerance),
        ]
  const where = data ? `In the store that holds stock ${data.id}` : 'In any store'
  return [
    sentences(
      data !== undefined &&
        data.version < data.latestVersion &&
        'The stock has been edited since, and this takes its newest version.',
      `${where}. Counts repeat unless a run meets its time limit; times vary.`,
    ),
    command('optimise', [
      ['--method', settings.methods.join()],
      ...subject,
      ['--trials', settings.trials],
      flag('--tolerance', settings.tolerance),
      flag('--differences', settings.differences),
      ['--most-evaluations', settings.mostEvaluations],
      ['--most-seconds', settings.mostSeconds],
      ['--seed', settings.seed],
    ]),
  ]
}

/** `data` is the stock whose likelihood was maximised, if one was. */
export function benchmarkManuscript(view: View, benchmark: BenchmarkRun, data?: StockVersion): Manuscript {
  const stamp = [
    ...(data ? [{ label: 'Data SHA-256', value: data.hash }] : []),
    { label: 'Seed', value: String(benchmark.settings.seed) },
    { label: 'Taufit version', value: benchmark.appVersion },
  ]
  const isStateSpace = benchmark.result.courses.at(0)?.ownSearch?.model.family === 'state-space'
  return assemble(view, {
    methods: [...rules(benchmark), ...likelihood(benchmark, data)],
    sources: [
      'thesis',
      'gradients',
      'notes',
      ...(data ? ([isStateSpace ? 'state-space' : 'model'] as const) : []),
    ],
    reproduce: reproduction(stamp, benchmarkCommand(benchmark, data)),
  })
}
