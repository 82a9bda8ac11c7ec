/** The manual's pages, built into the app so that Help needs no network. */
import MarkdownIt, { type Token } from 'markdown-it'

export interface ManualPage {
  /** Its file's name, without the extension. */
  name: string
  /** From the repository's root. */
  path: string
  title: string
  tokens: Token[]
}

/** The pages that Help lists. The rest are for contributors, and open only from a link or an address. */
const READING_ORDER = [
  'tutorial',
  'reading-results',
  'app',
  'data',
  'r-files',
  'state-space',
  'cohort-model',
  'calibration',
  'rivals',
  'checks',
  'planning',
  'studies',
  'optimisers',
  'command-line',
  'library',
  'installing',
]

const ROOT = '../../..'
const texts = import.meta.glob<string>(['../../../docs/**/*.md', '../../../tests/benchmarks/*.md'], {
  query: '?raw',
  import: 'default',
  eager: true,
})
const images = import.meta.glob<string>('../../../docs/**/*.png', { import: 'default', eager: true })
const markdown = new MarkdownIt()

export const allPages: ManualPage[] = Object.entries(texts).map(([file, text]) => {
  const name = file.slice(file.lastIndexOf('/') + 1, -'.md'.length)
  const title = /^# (.+)/m.exec(text)?.[1] ?? name
  return { name, path: file.slice(ROOT.length), title, tokens: markdown.parse(text, {}) }
})

export const listedPages = READING_ORDER.flatMap((name) => allPages.filter((page) => page.name === name))

const resolve = (link: string, from: ManualPage): URL => new URL(link, `file://${from.path}`)

export function imageAddress(source: string, from: ManualPage): string | undefined {
  return images[ROOT + resolve(source, from).pathname]
}

/** Undefined for a link that leaves the manual. */
export function routeOf(link: string, from: ManualPage): string | undefined {
  const { protocol, pathname, hash } = resolve(link, from)
  const page = allPages.find(({ path }) => protocol === 'file:' && path === pathname)
  return page && `/help/${page.name}${hash}`
}

/** As GitHub names a heading, so that one link serves there and here. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-')
}
