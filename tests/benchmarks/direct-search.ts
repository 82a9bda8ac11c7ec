/** npm run bench:direct: the tables of tests/benchmarks/optimiser-results.md. Name sections to run only those: smooth, noisy, sparse, others, displaced. */
import { optimise } from '@main/engine/optimise/optimise'
import { testProblem } from '@main/engine/optimise/problems'
import reference from '../fixtures/optimisers.json'
import { countOf, medianCount, rowsOf, RULES } from '../support/direct-counts'
import { geometricMean, printRow } from './measure'

/** Each turn of these solves a system of ρ equations, which is slow for more variables. */
const PUBLISHED_SPARSE = { mostVariables: 32, runs: 5 }

function demand(isMet, target) {
  if (isMet) return
  console.error(`Missed: ${target}`)
  process.exitCode = 1
}

/** A column is a title and, for a row, a count, a median with its runs, or nothing. The first is the base. */
function printTable(title, rows, columns) {
  const cells = rows.map((row) => columns.map(([, cellOf]) => cellOf(row)))
  const countIn = (cell) => (cell === null ? Infinity : (cell?.median ?? cell))
  const text = (cell) => {
    if (cell === undefined) return ''
    const count = Number.isFinite(countIn(cell)) ? String(Math.round(countIn(cell))) : 'fails'
    return cell?.solved < cell?.runs ? `${count} (${cell.solved})` : count
  }
  const ratios = columns.map((_, c) => {
    const known = cells.filter((row) => row[c] !== undefined && Number.isFinite(countIn(row[0])))
    const solved = known.map((row) => countIn(row[c]) / countIn(row[0])).filter(Number.isFinite)
    return { ratio: geometricMean(solved), rows: solved.length, isWhole: solved.length === known.length }
  })
  const total = (c, key) => cells.reduce((sum, row) => sum + (row[c]?.[key] ?? 0), 0)
  const summaries = ratios.map((ratio, c) => ({
    ...ratio,
    solved: total(c, 'solved'),
    runs: total(c, 'runs'),
  }))
  const ratioText = ({ ratio, rows, isWhole }) => ratio.toFixed(2) + (isWhole ? '' : ` (${rows} rows)`)

  console.log(`\n### ${title}\n`)
  printRow(['Problem', 'n', ...columns.map(([name]) => name)], true)
  rows.forEach(({ problem, n }, r) => printRow([problem, n, ...cells[r].map(text)]))
  printRow(['**Ratio**', '', ...summaries.map(ratioText)])
  if (summaries.some(({ runs }) => runs > 0))
    printRow([
      '**Runs solved**',
      '',
      ...summaries.map(({ solved, runs }) => (runs ? `${solved}/${runs}` : '')),
    ])
  return summaries[1]
}

const isWithin = ({ ratio, isWhole }, most) => isWhole && ratio <= most

const ours = (method, rule, options) => [`\`${method}\``, (row) => medianCount(method, row, rule, options)]
const published = (method, rule) => [
  `\`${method}\``,
  (row) =>
    row.n <= PUBLISHED_SPARSE.mostVariables ? medianCount(method, row, rule, PUBLISHED_SPARSE) : undefined,
]
const peer = (title, table, name) => [
  title,
  ({ problem }) => {
    const cell = reference.peers[table].rows.find((row) => row.problem === problem)[name]
    return table === 'noisy' ? { median: cell.median ?? Infinity, solved: cell.solved, runs: 25 } : cell
  },
]

const SECTIONS = {
  smooth() {
    const rows = rowsOf('paperI-1.1')
    const curvature = printTable('Paper I, Table 1.1', rows, [
      ['Paper I', (row) => row.curvatureEvaluations],
      ours('gss-curvature', RULES.toTarget),
      ours('gss-curvature-published', RULES.toTarget),
      ours('rosenbrock-rotation', RULES.toTarget),
      ours('nelder-mead', RULES.toTarget),
      peer('NEWUOA', 'smooth', 'nlopt-newuoa'),
      peer('COBYQA', 'smooth', 'scipy-cobyqa'),
    ])
    demand(isWithin(curvature, 0.5), 'gss-curvature at 0.5 of Table 1.1')
    const compass = (row) => {
      const { evaluations } = optimise(testProblem(row.problem, row), { method: 'compass', target: 1e-5 })
      demand(
        Math.abs(evaluations / row.compassEvaluations - 1) <= 0.03,
        `compass within 3% on ${row.problem}`,
      )
      return evaluations
    }
    printTable(
      'Single runs from the stated first steps',
      rows.filter(({ problem }) => !['helical-valley', 'extended-powell'].includes(problem)),
      [
        ["Paper I's compass", (row) => row.compassEvaluations],
        ['`compass`', compass],
        ...['coordinate', 'pattern-search', 'nelder-mead'].map((id) => [
          `\`${id}\``,
          (row) => countOf(id, row, RULES.toTarget),
        ]),
        peer("SciPy's Nelder-Mead", 'smooth', 'scipy-nelder-mead'),
      ],
    )
  },
  noisy() {
    const { solved } = printTable('Paper I, Table 1.2', rowsOf('paperI-1.2'), [
      ['Paper I', (row) => (row.curvatureF <= 1e-2 ? row.curvatureEvaluations : null)],
      ours('gss-curvature', RULES.noisyToTarget),
      ours('gss-curvature-published', RULES.noisyToTarget),
      ours('nelder-mead', RULES.noisyToTarget),
      peer('NEWUOA', 'noisy', 'nlopt-newuoa'),
      peer("SciPy's Powell", 'noisy', 'scipy-powell'),
    ])
    demand(solved >= 210, 'gss-curvature solving 210 noisy runs')
  },
  sparse() {
    const second = printTable('Paper II, Table 1', rowsOf('paperII-1'), [
      ['Paper II', (row) => row.sparseEvaluations],
      ours('gss-sparse', RULES.toShortSteps),
      published('gss-sparse-published', RULES.toShortSteps),
    ])
    const fourth = printTable('Paper IV, Table 1', rowsOf('paperIV-1'), [
      ['Paper IV', (row) => row.sparse],
      ours('gss-separable', RULES.toTarget),
      published('gss-separable-published', RULES.toTarget),
      published('gss-separable-least-squares', RULES.toTarget),
    ])
    const secondNoisy = printTable('Paper II, Table 2 (noisy)', rowsOf('paperII-2'), [
      ['Paper II', (row) => (row.sparseF <= 1e-2 ? row.sparseEvaluations : null)],
      ours('gss-sparse', RULES.noisyToShortSteps),
    ])
    const fourthNoisy = printTable('Paper IV, Table 2 (noisy)', rowsOf('paperIV-2'), [
      ['Paper IV', (row) => row.sparse],
      ours('gss-separable', RULES.noisyToTarget),
    ])
    for (const [table, summary] of Object.entries({ second, fourth, secondNoisy, fourthNoisy }))
      demand(isWithin(summary, 1), `no more evaluations than the paper (${table})`)
  },
  /** The defaults were chosen on the papers' tables, so these show whether the gain carries over. */
  others() {
    const rows = ['nondia', 'chnrosnb', 'tridia', 'oren', 'mancino'].map((problem) => ({ problem, n: 8 }))
    printTable('On other problems', rows, [
      ours('gss-curvature-published', RULES.toTarget),
      ours('gss-curvature', RULES.toTarget),
      ours('nelder-mead', RULES.toTarget),
    ])
  },
  /** The extended problems start with all their blocks alike, which flatters a search that moves them together. */
  displaced() {
    const startFrom = (start, seed) => start.map((entry, i) => entry + 0.5 * Math.sin(7 * i * i + 13 * seed))
    const rows = ['extended-rosenbrock', 'extended-powell'].flatMap((problem) =>
      [8, 32].map((n) => ({ problem, n })),
    )
    printTable('From uneven starts', rows, [
      ours('gss-separable-published', RULES.toTarget, { runs: 5, startFrom }),
      ours('gss-separable', RULES.toTarget, { runs: 5, startFrom }),
    ])
  },
}

const wanted = process.argv.slice(2)
for (const name of wanted.length > 0 ? wanted : Object.keys(SECTIONS)) SECTIONS[name]()
