import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import MarkdownIt from 'markdown-it'

export const CHECKOUT = resolve(import.meta.dirname, '../..')

const manual = readdirSync(join(CHECKOUT, 'docs')).filter((name) => name.endsWith('.md'))

export const pages = ['README.md', ...manual.map((name) => `docs/${name}`)].map((path) => ({
  path,
  tokens: new MarkdownIt().parse(readFileSync(join(CHECKOUT, path), 'utf8'), {}),
}))
