/** Runs the shell blocks of each page in order, as a reader would, in a folder that holds the files they name. */
import { execFile } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { workbook } from '../formats/support'
import { scratchFolder } from '../hosts/scratch'
import { CHECKOUT, pages } from './pages'

const EXAMPLES = join(CHECKOUT, 'resources/examples')
const { scripts, name, version } = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'))

const PROGRAMS = {
  // Long work is cut down by repeating its flag, since the last one counts.
  taufit: `case "$1" in
    study) [[ "$2" == --resume ]] || set -- "$@" --replicates 2 --workers 1 ;;
    submit) set -- "$@" --replicates 2 --shards 2 ;;
    fit) [[ "$*" != *--calibrate* ]] || set -- "$@" --replicates 39 ;;
    optimise) [[ "$*" != *--method\\ *,* ]] || set -- "$@" --trials 1 --workers 1 ;;
    plan) set -- "$@" --replicates 100 --years 2 --surveys 1 --cv 0.5 ;;
    esac
    command=$1; shift
    exec "$NODE" "$CHECKOUT/bin/taufit.js" "$command" --store store.sqlite "$@"`,
  // These have tests of their own, or are what runs this one. Here, only what they are given is checked.
  npm: `case "$1" in
    ci | pack | start | test) ;;
    run) [[ " ${Object.keys(scripts).join(' ')} " == *" $2 "* ]] ;;
    install) [[ "$*" != *.tgz || "$*" == *${name}-${version}.tgz ]] ;;
    *) false ;;
    esac`,
  node: `[[ "$1" == scripts/benchmark.js && -f "$CHECKOUT/tests/benchmarks/$2.ts" ]]`,
  Rscript: `[[ -f "$1" ]]`,
  sbatch: `job=\${*: -1}
    for task in $(sed -n 's/^#SBATCH --array=//p' "$job" | tr , ' '); do
      for id in $(seq "\${task%-*}" "\${task#*-}"); do SLURM_ARRAY_TASK_ID=$id bash "$job" >&2; done
    done
    echo 1`,
}

/** Part of an example's table, with its top left cell at this place in a sheet. */
function block(file, { row = 0, column = 0, years = 33, ages = 6 }) {
  const lines = readFileSync(join(EXAMPLES, 'varying-mortality', file), 'utf8').split('\n', years + 1)
  const cells = lines.map((line) => line.split(',', ages + 1).map((text) => Number(text) || text))
  return [...Array(row).fill([null]), ...cells.map((line) => [...Array(column).fill(null), ...line])]
}

async function readersFolder() {
  const programs = Object.entries(PROGRAMS).map(([name, text]) => [
    `bin/${name}`,
    `#!/usr/bin/env bash\n${text}\n`,
  ])
  const folder = scratchFolder({
    ...Object.fromEntries(programs),
    'design.json': JSON.stringify({ generator: { kind: 'paper', tau: [0.1, 0.2] } }),
  })
  cpSync(EXAMPLES, join(folder, 'resources/examples'), { recursive: true })
  cpSync(join(EXAMPLES, 'varying-mortality'), join(folder, 'data'), { recursive: true })
  for (const file of readdirSync(join(EXAMPLES, 'noisy-surveys')))
    cpSync(join(EXAMPLES, 'noisy-surveys', file), join(folder, file))
  const survey = block('spring-survey.csv', { row: 2, column: 1, ages: 5 })
  const sheets = {
    Data: block('catch.csv', { row: 2 }).map((cells, row) => [...cells, ...survey[row]]),
    Sheet1: block('catch.csv', { row: 10, column: 25 }),
    Spring: block('spring-survey.csv', {}),
  }
  writeFileSync(join(folder, 'cod.xlsx'), await workbook(sheets))
  return folder
}

const scriptOf = ({ tokens }) =>
  tokens
    .filter(({ type, info }) => type === 'fence' && ['sh', 'bash'].includes(info))
    .map(({ content }) => content)
    .join('')

test.for(pages.filter(scriptOf))(
  'the commands in $path work',
  { timeout: 600_000 },
  async (page, context) => {
    context.skip(process.platform === 'win32', 'they are written for a POSIX shell')
    const cwd = await readersFolder()
    const env = {
      ...process.env,
      CHECKOUT,
      NODE: process.execPath,
      PATH: join(cwd, 'bin') + delimiter + process.env.PATH,
    }
    const failure = await promisify(execFile)('bash', ['-exc', scriptOf(page)], {
      cwd,
      env,
      maxBuffer: 2 ** 26,
    }).then(
      () => '',
      ({ stderr, code }) => `Exit code ${code}:\n${stderr}`,
    )
    expect(failure).toBe('')
  },
)

test('no command is joined by && or ||, which Windows PowerShell 5.1 lacks', () => {
  expect(pages.filter((page) => /&&|\|\|/.test(scriptOf(page))).map(({ path }) => path)).toEqual([])
})
