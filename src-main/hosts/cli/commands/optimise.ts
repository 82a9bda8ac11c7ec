import { loadTestProblems, type TestRun, type TestRunInput } from '@main/service'
import { PROBLEM_SETS } from '@shared/settings/benchmark'
import { section, tableView } from '@shared/views/nodes'
import { grouped } from '@shared/numbers'
import type { View } from '@shared/views/tree'
import { Option, type Command } from 'commander'
import { print } from '../output'
import { addBenchmarkOptions, isBenchmark, benchmark } from './benchmark'
import type { GlobalOptions } from '../session'
import { withStatus } from '../status-line'
import { anyNumber, once, positiveNumber, usageError, wholeNumber } from '../values'

type Options = GlobalOptions & Partial<TestRunInput> & { list?: boolean }

const MAX_SHOWN = 12

async function list(options: GlobalOptions): Promise<void> {
  const { methods, problems } = (await loadTestProblems()).testCatalogue
  const ids = { methods: methods.map(({ id }) => id), problems: problems.map(({ id }) => id) }
  print(options, ids, () => {
    const methodTable = tableView(
      ['Method', 'Name', 'Uses'],
      methods.map(({ id, name, uses }) => [id, name, uses]),
    )
    const problemTable = tableView(
      ['Problem', 'Name', 'Variables'],
      problems.map(({ id, name, sizes: { usual, least, most } }) => [
        id,
        name,
        least === most ? `${usual}` : `${usual} (${least} to ${most})`,
      ]),
    )
    return { title: '', sections: [...methodTable.sections, ...problemTable.sections] }
  })
}

function testRunView(run: TestRun): View {
  const short = (value: number): string => String(Number(value.toPrecision(7)))
  const x = run.x.slice(0, MAX_SHOWN).map(short).join(', ')
  const items = [
    { label: 'Reason', value: `${run.reason}. ${run.message}` },
    { label: 'f', value: short(run.f) + (run.f === run.trueF ? '' : ` (${short(run.trueF)} without noise)`) },
    { label: 'x', value: run.n > MAX_SHOWN ? `${x}, … (--json gives all)` : x },
    { label: 'Evaluations', value: grouped(run.evaluations) },
    { label: 'Gradients', value: grouped(run.gradients) },
    { label: 'Steps', value: grouped(run.steps) },
  ]
  return {
    title: `${run.method} on ${run.problem}, n = ${run.n}`,
    sections: [section('result', '', [{ kind: 'facts', style: 'list', items }])],
  }
}

export function addOptimise(program: Command): void {
  const optimise = program
    .command('optimise')
    .description('run an optimiser on a test problem, or compare several on problems or a stock')
    .addOption(new Option('--list', 'list the methods and the problems').conflicts(['method', 'problem']))
    .option('--method <id>', 'the optimiser, or several split by commas', once)
    .option(
      '--problem <id>',
      `the test problem, several, or a set: ${[...PROBLEM_SETS.keys()].join(' or ')}`,
      once,
    )
    .option('--n <n>', 'its number of variables, if that can vary', wholeNumber(1))
    .option('--target <f>', 'stop at the first value at or below this', anyNumber)
    .option('--step-scale <x>', "multiply the method's first steps", positiveNumber)
    .option('--noise', 'add noise of 1e-4 × max(|f|, 1) to every value')
    .option('--seed <n>', 'the seed of the noise (default: 1)', wholeNumber(0, 2 ** 32 - 1))
    .option(
      '--most-evaluations <n>',
      'stop after this many (default: 500,000; comparing, 100,000)',
      wholeNumber(1),
    )
    .option('--gradient-tolerance <x>', "stop when the gradient's norm is this small", positiveNumber)
    .option('--line-search <id>', 'strong-wolfe (default), wolfe, backtracking, goldstein or exact', once)
  addBenchmarkOptions(optimise).action(async (path: string | undefined, _options, command: Command) => {
    const options = command.optsWithGlobals<Options>()
    if (options.list) return list(options)
    if (isBenchmark(path, command)) return benchmark(path, command)
    const { method, problem } = options
    if (method === undefined || problem === undefined)
      throw usageError('Give both --method and --problem.', 'List them with "taufit optimise --list".')
    const { runTestProblem } = await loadTestProblems()
    const run = await withStatus('Optimising', (line) => {
      let steps = 0
      const onStep = (): void => {
        line.text = `Optimising, step ${++steps}`
        line.draw()
      }
      return runTestProblem({ ...options, method, problem, onStep })
    })
    print(options, run, () => testRunView(run))
  })
}
