import { globSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import MarkdownIt from 'markdown-it'

export const CHECKOUT = resolve(import.meta.dirname, '../..')

export const pages = globSync(['README.md', 'docs/**/*.md', 'tests/benchmarks/*.md'], { cwd: CHECKOUT }).map(
  (path) => ({
    path: path.replaceAll('\\', '/'),
    tokens: new MarkdownIt().parse(readFileSync(join(CHECKOUT, path), 'utf8'), {}),
  }),
)
