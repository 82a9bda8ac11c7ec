/**
 * npm run bench:likelihood: each method as the outer and as the inner optimiser.
 * Name levels, methods or stocks (or all-stocks) to run only those.
 */
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { refuseIfUnsuitable } from '@main/engine/laplace/suitability'
import { METHOD_IDS } from '@shared/settings/methods'
import { InputError } from '@shared/stock/messages'
import { existsSync } from 'node:fs'
import { loadReferenceStock, referenceFits, usesRealData } from '../support/reference-fits'
import { cpuSeconds, median, printRow } from './measure'
import { designOf as designOfStock } from '../support/simulated'

const LEVELS = ['outer', 'inner']
const STOCKS = referenceFits.map(({ name }) => name)
const words = process.argv.slice(2).flatMap((word) => (word === 'all-stocks' ? STOCKS : word))
const stray = words.find((word) => ![...LEVELS, ...METHOD_IDS, ...STOCKS].includes(word))
if (stray) throw new Error(`"${stray}" is not a level, a method or a stock.`)

function chosen(choices, usual = choices) {
  const named = choices.filter((choice) => words.includes(choice))
  return named.length > 0 ? named : usual
}

function fit(design, optimisers) {
  return withFit(design, { ...DEFAULT_OPTIMISERS, ...optimisers }, ({ counts }, { best, atBound }) => ({
    evaluations: counts.evaluations,
    exit: best.exit === 'converged' ? atBound.exit : best.exit,
    logLik: best.logLik,
  }))
}

/** Processor time as a multiple of the default fit's, and for an outer method its values of the Laplace objective. */
function cell({ design, logLik }, level, method) {
  let end
  const time = () => cpuSeconds(() => (end = fit(design, { [level]: method })), 0.05)
  try {
    refuseIfUnsuitable({ ...DEFAULT_OPTIMISERS, [level]: method })
    // A quick fit is timed again, now that its code is compiled.
    const first = time()
    const seconds = first < 0.3 ? Math.min(first, time()) : first
    if (end.exit !== 'converged') return 'fails'
    if (!(Math.abs(logLik - end.logLik) < 0.001)) {
      process.exitCode = 1
      return `**wrong by ${(logLik - end.logLik).toFixed(3)}**`
    }
    // The machine's speed drifts, so the default is timed afresh beside each method.
    const usualSeconds = median(Array.from({ length: 3 }, () => cpuSeconds(() => fit(design), 0.05)))
    const ratio = Number((seconds / usualSeconds).toPrecision(2))
    return level === 'outer' ? `${ratio} (${end.evaluations})` : ratio
  } catch (error) {
    if (error instanceof InputError) return 'refused'
    throw error
  }
}

const stocks = []
for (const name of chosen(STOCKS, ['paper-with-catch', 'nssh-2018'])) {
  const reference = referenceFits.find((candidate) => candidate.name === name)
  const folder = usesRealData(reference) ? '../shared' : 'tests/fixtures'
  if (!existsSync(folder)) {
    console.log(`${name} is left out, since ${folder} is absent.`)
    continue
  }
  const design = designOfStock(await loadReferenceStock(reference, folder), reference.model)
  // Compiles the default fit's code before anything is timed.
  cpuSeconds(() => fit(design), 2)
  stocks.push({ name, design, logLik: reference.expected.logLik })
}

for (const level of chosen(LEVELS)) {
  console.log()
  printRow([`\`--${level}\``, ...stocks.map(({ name }) => name)], true)
  for (const method of chosen(METHOD_IDS))
    printRow([`\`${method}\``, ...stocks.map((stock) => cell(stock, level, method))])
}
