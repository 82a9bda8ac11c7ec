/**
 * Two workers against one, after a build: node scripts/benchmark.js workers [FITS] [ROUNDS] [COPY]
 *
 * On Linux it also accounts for what the ratio lacks of 2, from each thread's time on a core and waiting for one.
 */
import { deepStrictEqual } from 'node:assert'
import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { median, printRow } from './measure'
import { judge, runPaperStudy } from './study-command'

const MIN_RATIO = 1.7
const [fits = 45_000, rounds = 3] = process.argv.slice(2, 4).map(Number)
const copy = process.argv[4]

/** Independent sums keep a core's arithmetic units full, as a fit does, so two threads that share them will show it. */
const BARE_LOOP = `
  const values = new Float64Array(4096).fill(1.5)
  function sweep() {
    let [a, b, c, d] = [0, 0, 0, 0]
    for (let k = 0; k < 4096; k += 4) {
      a += values[k] * 1.1; b += values[k + 1] * 1.2; c += values[k + 2] * 1.3; d += values[k + 3] * 1.4
    }
    return a + b + c + d
  }
  let sweeps = 0
  for (const end = performance.now() + 700; performance.now() < end; sweeps++)
    for (let k = 0; k < 50; k++) values[0] = 1 / sweep()
  require('node:worker_threads').parentPort.postMessage(sweeps)`

const sum = (values) => values.reduce((total, value) => total + value, 0)

async function bareSweeps(threads) {
  const counts = Array.from({ length: threads }, () => once(new Worker(BARE_LOOP, { eval: true }), 'message'))
  return sum((await Promise.all(counts)).flat())
}

/** In seconds. The workers are the threads with the most time, as older Nodes give threads no names. */
function account({ threads, seconds, wall }, workers) {
  const others = threads.filter(({ isMain }) => !isMain).sort((a, b) => b.running - a.running)
  const of = (some, key) => sum(some.map((thread) => thread[key]))
  const working = others.slice(0, workers)
  return {
    wall,
    seconds,
    running: of(working, 'running'),
    queued: of(working, 'queued'),
    main: threads.find(({ isMain }) => isMain)?.running ?? 0,
    helpers: of(others.slice(workers), 'running'),
  }
}

// A study of one fit a scenario shows what starting costs, and a small one what warming up costs.
const [bare, small] = [9, fits / 10].map((count) =>
  [1, 2].map((n) => account(runPaperStudy(count, n, copy), n)),
)

const measured = []
for (let round = 0; round < rounds; round++) {
  const ceiling = (await bareSweeps(2)) / (await bareSweeps(1))
  const [one, two] = [1, 2].map((workers) => runPaperStudy(fits, workers, copy))
  deepStrictEqual(two.scenarios, one.scenarios)
  measured.push({ ceiling, sides: [account(one, 1), account(two, 2)] })
}

/** Where the workers' time went while the study computed. The parts add up to workers × seconds. */
function partsOf(side, position) {
  const fitting = (side.running - small[position].running) / 0.9
  const running = side.running - bare[position].running
  const queued = side.queued - bare[position].queued
  return {
    fitting,
    warming: running - fitting,
    queued,
    idle: (position + 1) * side.seconds - running - queued,
  }
}

const LINES = [
  ['The whole command', ({ wall }) => wall],
  ['The computing', ({ seconds }) => seconds],
  ['Workers: fitting, once warm', (side, position) => partsOf(side, position).fitting],
  ['Workers: slower until their code is compiled', (side, position) => partsOf(side, position).warming],
  ['Workers: waiting for a core', (side, position) => partsOf(side, position).queued],
  [
    'Workers: idle between batches, in garbage collection and at the end',
    (side, position) => partsOf(side, position).idle,
  ],
  [
    'Beside them: the main thread, saving and dealing batches',
    ({ main }, position) => main - bare[position].main,
  ],
  ["Beside them: V8's compilers and collectors", ({ helpers }, position) => helpers - bare[position].helpers],
  ['Before them: starting the command and the workers', (_, position) => bare[position].wall],
]
printRow(['Seconds', 'One worker', 'Two workers'], true)
for (const [title, read] of measured[0].sides[0].running > 0 ? LINES : LINES.slice(0, 2)) {
  const cells = [0, 1].map((position) => median(measured.map(({ sides }) => read(sides[position], position))))
  printRow([title, ...cells.map((value) => value.toFixed(2))])
}

const spread = (values) =>
  `${median(values).toFixed(2)} (${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)})`
const ratios = (key) => measured.map(({ sides: [one, two] }) => one[key] / two[key])
console.log(
  `\nA bare loop on two threads does ${spread(measured.map(({ ceiling }) => ceiling))} times the work of one.`,
)
console.log(`Two workers are ${spread(ratios('wall'))} times as fast as one for the whole command.`)
judge(
  `For the computing it is ${spread(ratios('seconds'))}, and must reach ${MIN_RATIO}`,
  median(ratios('seconds')) >= MIN_RATIO,
)
