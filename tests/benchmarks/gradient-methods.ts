/** npm run bench:gradients: the tables of tests/benchmarks/optimiser-results.md. Name parts to run only those. */
import { GRADIENT_METHODS } from '@main/engine/optimise/registry'
import reference from '../fixtures/optimisers.json'
import { againstScipy, costOf, SCIPY_PEERS } from '../support/gradient-counts'
import { geometricMean, median, printRow, stepScales } from './measure'

const [parts, methods] = [[], []]
for (const word of process.argv.slice(2))
  (GRADIENT_METHODS.some(({ id }) => id === word) ? methods : parts).push(word)
if (methods.length === 0) methods.push(...GRADIENT_METHODS.map(({ id }) => id))

function scipy() {
  const results = Object.keys(SCIPY_PEERS).map((method) => ({ method, ...againstScipy(method, 25) }))
  if (results.some(({ ratio }) => !(ratio <= 1.1))) process.exitCode = 1
  results.push({ method: 'truncated-newton', ...againstScipy('truncated-newton', 25, 'scipy-trust-ncg') })
  printRow(['Problem', 'n', ...results.flatMap(({ method }) => [`\`${method}\``, 'SciPy'])], true)
  reference.peers.gradient.rows.forEach(({ problem, n }, row) =>
    printRow([problem, n, ...results.flatMap(({ ours, theirs }) => [ours[row], theirs[row] ?? 'failed'])]),
  )
  printRow(['**Ratio**', '', ...results.flatMap(({ ratio }) => [`**${ratio.toFixed(2)}**`, ''])])
}

/** These played no part in choosing the defaults. */
const LARGER = [
  'broyden-tridiagonal',
  'broyden-banded',
  'extended-rosenbrock',
  'dixmaanl',
  'hilbertb',
  'penalty-1',
]

function all() {
  const MOST = 2000
  const summary = (method, problems, scales) => {
    const costs = problems.map(({ problem, n }) =>
      median(
        stepScales(scales).map((stepScale) =>
          costOf(problem, n, { method, stepScale, mostEvaluations: MOST }),
        ),
      ),
    )
    const solved = costs.filter(Number.isFinite).length
    return [solved, geometricMean(costs.map((cost) => Math.min(cost, MOST))).toFixed(0)]
  }
  const small = reference.peers.gradient.rows
  const larger = LARGER.map((problem) => ({ problem, n: 60 }))
  printRow(['Method', `Solved of ${small.length}`, 'Calls', `Solved of ${larger.length}`, 'Calls'], true)
  for (const method of methods)
    printRow([`\`${method}\``, ...summary(method, small, 5), ...summary(method, larger, 3)])
}

function jadotte() {
  const { methods: ids, nearestProblem, columns, rows } = reference.tables['jadotte-I']
  printRow(['Method', 'His name', 'Rows', 'Ratio'], true)
  for (const [name, method] of Object.entries(ids)) {
    const gradientTolerance = ['VA08', 'VA14', 'CGQNA'].includes(name) ? 1e-6 : 1e-5
    const ratios = rows.flatMap((row) => {
      const his = row[columns.indexOf(`${name} evaluations`)]
      const hasFailed = row[columns.indexOf(`${name} iterations`)] === 'F'
      // His two Rosenbrock problems are not known, and a count near 100 is his cap.
      if (row[0].endsWith('ROSEN') || his === null || his >= 99 || hasFailed) return []
      const cost = (stepScale) =>
        costOf(nearestProblem[row[0]], row[1], { method, gradientTolerance, stepScale })
      return median(stepScales(25).map(cost)) / his
    })
    printRow([`\`${method}\``, name, ratios.length, geometricMean(ratios).toFixed(2)])
  }
}

const PARTS = { scipy, all, jadotte }
for (const part of parts.length > 0 ? parts : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, part)) throw new Error(`"${part}" is neither a part nor a method.`)
  console.log(`\n## ${part}\n`)
  PARTS[part]()
}
