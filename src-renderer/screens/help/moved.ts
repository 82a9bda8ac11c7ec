/** Released addresses of the manual, and where their text is now. An address is a page and any `#heading`. */

/** A page's headings keep their names on the new page, unless they are listed here too. */
const MOVED = new Map(
  Object.entries({
    'app#studies': 'studies',
    'app#optimisers': 'optimisers#comparing-optimisers',
    'app#plans': 'planning',
    'app#reports-figures-and-tables': 'app#reports',

    'comparing-optimisers': 'optimisers#comparing-optimisers',
    'comparing-optimisers#problems': 'optimisers#comparing-optimisers',
    'comparing-optimisers#from-the-command-line': 'command-line#comparisons',

    'data-formats': 'data',
    'data-formats#data-formats': 'data',

    'data-screen': 'data#importing',
    'data-screen#the-import-and-data-screens': 'data#importing',
    'data-screen#assumptions': 'data#importing',
    'data-screen#updating-a-file': 'data#editing',
    'data-screen#versions-and-export': 'data#versions',

    'direct-search': 'optimisers#direct-search',
    'direct-search#the-methods': 'optimisers#direct-search',
    'direct-search#measured-counts': 'optimiser-results#direct-search',
    ...movedTo('optimiser-results', 'direct-search', [
      'paper-i-table-11',
      'compass-search-and-the-simple-methods',
      'paper-i-table-12-with-noise',
      'paper-ii-table-1',
      'paper-iv-table-1',
      'paper-ii-table-2-with-noise',
      'paper-iv-table-2-with-noise',
      'on-other-problems',
      'from-uneven-starts',
    ]),

    ...movedTo('packaging', 'installing', ['what-has-been-launched', 'security-of-the-window']),

    model: 'cohort-model',
    'model#the-model': 'cohort-model',

    'model-options': 'cohort-model#options',
    'model-options#model-options-compare-and-export-to-r': 'cohort-model#options',
    ...movedTo('app', 'model-options', ['typing-numbers', 'compare']),

    'optimisers#the-methods': 'optimisers#gradient-methods',
    'optimisers#on-test-problems': 'optimiser-results#gradient-methods',
    ...movedTo('optimiser-results', 'optimisers', [
      'against-scipy',
      'every-method',
      'against-jadottes-table-i',
    ]),

    'reading-results#the-headline-numbers': 'reading-results#the-verdict',

    reports: 'app#reports',
    'reports#formats': 'app#reports',
    'reports#contents': 'app#reports',
    'reports#replicates': 'studies#replicates',
    'reports#limits': 'app#limits-of-reports',

    store: 'app#the-store',
    'store#what-it-holds': 'storage#what-the-store-holds',
    'store#studies': 'studies#long-runs',
    'store#speed-and-size': 'performance#files-and-the-store',
    'store#changing-the-schema': 'storage#changing-the-schema',

    'studies#speed': 'performance#studies',

    'tutorial#2-read-the-answer': 'tutorial#3-ask-about-mortality',
    'tutorial#3-check-it': 'tutorial#5-get-a-second-opinion',
    'tutorial#4-try-another-model': 'tutorial#4-compare',
    'tutorial#5-ask-what-a-smaller-τ-would-take': 'tutorial#5-get-a-second-opinion',
  }),
)

function movedTo(page: string, oldPage: string, anchors: string[]): Record<string, string> {
  return Object.fromEntries(anchors.map((anchor) => [`${oldPage}#${anchor}`, `${page}#${anchor}`]))
}

export function currentAddress(address: string): string {
  const [page, anchor] = address.split('#')
  const newPage = MOVED.get(page)?.split('#')[0]
  return MOVED.get(address) ?? (newPage ? `${newPage}#${anchor}` : address)
}
