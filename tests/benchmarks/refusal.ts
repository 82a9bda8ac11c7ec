/** node scripts/benchmark.js refusal: the processor time to refuse a 12-14 MB table, beside merely splitting it. */
import { loadStock } from '@main/formats'

const lines = (count, line) => Array.from({ length: count }, (_, k) => line(k)).join('\n')
const long = (line) => `year,age,catch\n${lines(800_000, line)}\n`
const TABLES = {
  'too many years': () => long((k) => `${1000 + (k >> 3)},${k % 8},1234.5`),
  'too many ages': () => long((k) => `${1990 + (k % 20)},${k >> 4},123.5`),
  'no numbers': () => long((k) => `${1990 + (k % 20)},${k % 8},abcdefgh`),
  'no labels': () => long((k) => `y${k % 999}x,${k % 8},1234.5`),
  'cells given again': () => long((k) => `${1990 + (k % 20)},${k % 8},${k}.5`),
  'wide, too many years': () =>
    `year,${[...Array(10).keys()].join()}\n${lines(170_000, (k) => `${1000 + k}${',1234.5'.repeat(10)}`)}\n`,
  'aligned, too many years': () => long((k) => `${1000 + (k >> 3)},${k % 8},1234.5`).replaceAll(',', ' '),
}

async function secondsOf(work) {
  const before = process.cpuUsage()
  const result = await work()
  const { user, system } = process.cpuUsage(before)
  return [(user + system) / 1e6, result]
}

for (const [name, make] of Object.entries(TABLES)) {
  const bytes = Buffer.from(make())
  const [split] = await secondsOf(
    () =>
      String(bytes)
        .split('\n')
        .map((line) => line.split(/[, ]/)).length,
  )
  const [seconds, { problems }] = await secondsOf(() => loadStock([{ name: 'catch.csv', bytes }], {}))
  const size = `${(bytes.length / 1e6).toFixed(1)} MB`
  console.log(
    `${name}, ${size}: ${problems[0].code} in ${seconds.toFixed(2)} s, ${(seconds / split).toFixed(1)}× a split`,
  )
}
