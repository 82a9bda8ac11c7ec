/** The pages of docs/, built into the app so that Help needs no network. */
import MarkdownIt, { type Token } from 'markdown-it'

export interface ManualPage {
  /** Its file's name, without the extension. */
  name: string
  title: string
  tokens: Token[]
}

/** Pages that are not named here follow these. */
const READING_ORDER = [
  'tutorial',
  'reading-results',
  'app',
  'data-screen',
  'data-formats',
  'model',
  'calibration',
  'checks',
  'model-options',
  'planning',
  'studies',
  'reports',
  'comparing-optimisers',
  'optimisers',
  'direct-search',
  'command-line',
  'library',
  'installing',
  'store',
  'performance',
]

const texts = import.meta.glob<string>('../../../docs/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
})
const images = import.meta.glob<string>('../../../docs/**/*.png', { import: 'default', eager: true })
const markdown = new MarkdownIt()

function rank({ name }: ManualPage): number {
  return READING_ORDER.includes(name) ? READING_ORDER.indexOf(name) : READING_ORDER.length
}

export const manualPages: ManualPage[] = Object.entries(texts)
  .map(([path, text]) => {
    const name = path.slice(path.lastIndexOf('/') + 1, -'.md'.length)
    return { name, title: /^# (.+)/m.exec(text)?.[1] ?? name, tokens: markdown.parse(text, {}) }
  })
  .sort((a, b) => rank(a) - rank(b))

export const imageAddress = (source: string): string | undefined => images[`../../../docs/${source}`]

/** Undefined for a link that leaves the manual. */
export function routeOf(link: string, from: ManualPage): string | undefined {
  const [file, anchor = ''] = link.split('#')
  const page = file ? manualPages.find(({ name }) => `${name}.md` === file) : from
  return page && `/help/${page.name}${anchor && `#${anchor}`}`
}

/** As GitHub names a heading, so that one link serves there and here. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-')
}
