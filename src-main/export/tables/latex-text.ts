/** Plain text as LaTeX that prints it. Latin letters with accents stay as they are: LaTeX reads UTF-8. */
const GREEK = {
  lower:
    'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega',
  upper: 'A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega',
}

function alphabet(first: string, names: string): [string, string][] {
  return names
    .split(' ')
    .map((name, at) => [
      String.fromCharCode(first.charCodeAt(0) + at),
      name.length > 1 ? `\\${name}` : `\\mathrm{${name}}`,
    ])
}

const SYMBOLS: [string, string][] = [
  ...alphabet('α', GREEK.lower),
  ...alphabet('Α', GREEK.upper),
  ...Object.entries({
    '≤': '\\le',
    '≥': '\\ge',
    '≈': '\\approx',
    '≠': '\\ne',
    '−': '-',
    '∞': '\\infty',
    '√': '\\surd',
    '‖': '\\|',
  }),
  ...Array.from('₀₁₂₃₄₅₆₇₈₉', (digit, at): [string, string] => [digit, `_${at}`]),
]

const REPLACEMENTS = new Map([
  ...SYMBOLS.map(([letter, math]): [string, string] => [letter, `$${math}$`]),
  ...Array.from('#$%&_{}', (sign): [string, string] => [sign, `\\${sign}`]),
  // After a row's end these would be read as its options.
  ...Array.from('[]*', (sign): [string, string] => [sign, `{${sign}}`]),
  ...Object.entries({
    '\\': 'textbackslash',
    '~': 'textasciitilde',
    '^': 'textasciicircum',
    '<': 'textless',
    '>': 'textgreater',
    '|': 'textbar',
    '"': 'textquotedbl',
    "'": 'textquotesingle',
    '`': 'textasciigrave',
  }).map(([sign, name]): [string, string] => [sign, `\\${name}{}`]),
  ['\ufffd', '?'],
])

export function latexText(text: string): string {
  return text
    .normalize('NFC')
    .replace(/\s+/g, ' ')
    .replace(/./gu, (character) => REPLACEMENTS.get(character) ?? character)
    .replace(/-(?=-)|,(?=,)/g, '$&{}')
}
