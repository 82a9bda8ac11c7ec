/**
 * What users wait for, from the command's start to its end, after a build:
 *
 *   node scripts/benchmark.js waits [ROW...] [--against FOLDER] [--rounds N]
 *
 * FOLDER is another built copy, which takes turns with this one. With no ROW it runs the quick rows, and with "all"
 * also those on real stocks, which take minutes.
 */
import { copyFileSync, existsSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { runCommand, scratch } from './command'
import { median, printRow } from './measure'

const folder = scratch()
const COHORT = ['fit', 'resources/examples/varying-mortality']
const STATE_SPACE = ['fit', 'resources/examples/assessed-stock', '--family', 'state-space']
const HERRING = ['fit', '../shared/data/lowestoft/nssh-2018']
const COD = ['fit', '../shared/data/assessments/north-sea-cod', '--family', 'state-space']

const design = join(folder, 'design.json')
const tenths = Array.from({ length: 10 }, (_, k) => (k + 1) / 10)
const generator = { kind: 'paper', tau: tenths.map((one) => one / 4), sigma: tenths }
writeFileSync(design, JSON.stringify({ generator, model: { preset: 'paper' }, replicates: 10, seed: 1 }))

/** `first` makes the run that `words` works on, and is not timed. Short commands have more `rounds`. */
const ROWS = {
  fit: { words: COHORT, rounds: 5, isQuick: true },
  calibration: { words: [...COHORT, '--calibrate'], isQuick: true },
  checks: { words: [...COHORT, '--diagnose'], isQuick: true },
  pdf: { first: ['study', design], words: ['report', 1, '--out', join(folder, 'study.pdf')], isQuick: true },
  rivals: { words: [...STATE_SPACE, '--rivals'], isQuick: true },
  plan: { first: COHORT, words: ['plan', 1] },
  'state-space-calibration': { words: [...STATE_SPACE, '--calibrate'] },
  'state-space-checks': { words: [...STATE_SPACE, '--diagnose'] },
  'state-space-plan': { first: STATE_SPACE, words: ['plan', 1] },
  'herring-calibration': { words: [...HERRING, '--calibrate'] },
  'cod-calibration': {
    words: ['fit', '../shared/data/assessments/gulf-of-maine-cod', ...COD.slice(2), '--calibrate'],
  },
  'cod-rivals': { words: [...COD, '--rivals'] },
  'cod-cohort-plan': { first: COD.slice(0, 2), words: ['plan', 1] },
  'cod-plan': { first: COD, words: ['plan', 1] },
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { against: { type: 'string' }, rounds: { type: 'string' } },
})
const copies = flags.against ? ['.', flags.against] : ['.']
const all = Object.keys(ROWS)
const quick = all.filter((name) => ROWS[name].isQuick)
const names = positionals.includes('all') ? all : positionals.length > 0 ? positionals : quick
const unknown = names.find((name) => !all.includes(name))
if (unknown) throw new Error(`There is no row "${unknown}". The rows are ${all.join(', ')}.`)

function measure(name, { first, words, rounds = 1 }) {
  const prepared = copies.map((_, position) => join(folder, `${name}-${position}.sqlite`))
  if (first) copies.forEach((copy, position) => runCommand(first, prepared[position], copy))
  const store = join(folder, 'store.sqlite')
  return Array.from({ length: Number(flags.rounds ?? rounds) }, () =>
    copies.map((copy, position) => {
      rmSync(store, { force: true })
      if (first) copyFileSync(prepared[position], store)
      return runCommand(words, store, copy)
    }),
  )
}

// The first command after a build fills the caches of the disk and of compiled code.
for (const copy of copies) runCommand(COHORT, join(folder, 'warm.sqlite'), copy)

const others = flags.against ? ['Other, s', 'Its processor, s', 'Ratio', 'Ratio in processor time'] : []
printRow(['Wait', 'Wait, s', 'Processor, s', ...others], true)
for (const name of names) {
  const path = (ROWS[name].first ?? ROWS[name].words)[1]
  if (!existsSync(path)) {
    printRow([name, `skipped: ${path} is absent`])
    continue
  }
  const rounds = measure(name, ROWS[name])
  const keys = ['wall', 'processor']
  const times = copies.flatMap((_, copy) => keys.map((key) => median(rounds.map((one) => one[copy][key]))))
  const ratios = flags.against ? keys.map((key) => median(rounds.map(([a, b]) => b[key] / a[key]))) : []
  printRow([name, ...[...times, ...ratios].map((value) => value.toFixed(2))])
}
