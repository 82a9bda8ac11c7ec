/**
 * node scripts/benchmark.js refusal [late]: the processor time to refuse a huge table, beside merely splitting it, and to
 * find a fault at the very end of a large one, beside reading it without the fault. `late` times only the second.
 */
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

for (const [name, make] of process.argv[2] === 'late' ? [] : Object.entries(TABLES)) {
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

const value = (k) => `${((k * 7919) % 9973) + 1}.${k % 10}`
const survey = (k) => `S${k % 4},${1500 + Math.floor(k / 400)},${(k >> 2) % 100},0.5,${value(k)}`
const row = (year) => Array.from({ length: 200 }, (_, age) => value(year * 200 + age))
const CATCH = { name: 'catch.csv', bytes: Buffer.from('year,1,2\n1500,3,4\n1501,5,6\n') }
const SOUND = {
  long: ['survey.csv', `survey,year,age,timing,index\n${lines(200_000, survey)}`],
  wide: ['catch.csv', `year,${[...Array(200).keys()]}\n${lines(1000, (k) => `${1000 + k},${row(k)}`)}`],
  aligned: ['survey.txt', `survey year age timing index\n${lines(200_000, survey).replaceAll(',', ' ')}`],
  Lowestoft: ['cn.dat', `Catch\n1 2\n1001 2000\n0 199\n1\n${lines(1000, (k) => row(k).join(' '))}`],
}

for (const [kind, [name, text]] of Object.entries(SOUND)) {
  const others = name.startsWith('survey') ? [CATCH] : []
  const load = (end) => loadStock([{ name, bytes: Buffer.from(`${text}${end}\n`) }, ...others], {})
  const [split] = await secondsOf(() => text.split('\n').map((line) => line.split(/[, ]/)).length)
  const [seconds, { problems }] = await secondsOf(() => load('x'))
  const [whole] = await secondsOf(() => load(''))
  console.log(
    `${kind}, ${(text.length / 1e6).toFixed(1)} MB, a fault in its last value: ${problems[0].code} in ${seconds.toFixed(2)} s, ${(seconds / split).toFixed(1)}× a split; read without it in ${whole.toFixed(2)} s`,
  )
}
