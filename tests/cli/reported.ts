import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import Papa from 'papaparse'

export const rowsOf = (file, options) => Papa.parse(readFileSync(file, 'utf8').trim(), options).data

/** The words of a report's last command, as a shell reads them. */
export async function commandOf({ json, path }, id) {
  await json('report', String(id), '--out', 'tables.csv', '--table', 'all')
  const [, text] = rowsOf(path('tables.csv')).findLast(([label]) => label === 'Command')
  const { stdout } = spawnSync('sh', ['-c', `taufit() { printf '%s\\0' "$@"; }\n${text}`], {
    encoding: 'utf8',
  })
  return stdout.split('\0').slice(0, -1)
}
