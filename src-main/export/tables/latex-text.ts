/** Plain text as LaTeX that prints it, and that compiles whatever characters it holds. */
const GREEK = {
  lower:
    'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega',
  upper: 'A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega',
}

/** Pairs each of these characters with the word in the same place. */
function paired(characters: string, words: string): [string, string][] {
  return words.split(' ').map((word, at) => [characters[at], word])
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
  ...paired('≤≥≈≠∼≡∝≪≫', '\\le \\ge \\approx \\ne \\sim \\equiv \\propto \\ll \\gg'),
  ...paired('−∓⋅∞√‖∂∇∑∏∈′', "- \\mp \\cdot \\infty \\surd \\| \\partial \\nabla \\Sigma \\Pi \\in {}'"),
  ...paired('←→↑↓↔⇒', '\\leftarrow \\rightarrow \\uparrow \\downarrow \\leftrightarrow \\Rightarrow'),
  ...paired('●○★', '\\bullet \\circ \\star'),
  ...Array.from('₀₁₂₃₄₅₆₇₈₉₊₋', (sign, at): [string, string] => [sign, `_${'0123456789+-'[at]}`]),
  ...Array.from('⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵀ', (sign, at): [string, string] => [sign, `^${'0123456789+-T'[at]}`]),
]

const REPLACEMENTS = new Map([
  ...SYMBOLS.map(([letter, math]): [string, string] => [letter, `$${math}$`]),
  ...Array.from('#$%&_{}', (sign): [string, string] => [sign, `\\${sign}`]),
  // At the start of a table row, these would be read as options of the \\ that ends the row before.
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

/** What pdfLaTeX reads from UTF-8 by itself, with the T1 encoding. */
const PRINTABLE = /^[ -~¡-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žȘ-ț–—‘’‚“”„†‡•…‰‹›€™№]$/

const ACCENTS = new Map(
  paired(
    '\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328',
    '` \' ^ ~ = u . " r H v d c k',
  ),
)

const FALLBACK = '\\unicodechar'
/**
 * Defines the command for any other character. XeLaTeX and LuaLaTeX print it if their font has it; otherwise its
 * code point is printed.
 */
const FALLBACK_DEFINITION = String.raw`\ifdefined${FALLBACK}\else\protected\def${FALLBACK}#1#2{\ifnum\ifdefined\Umathchar\iffontchar\font"#1 1\else0\fi\else0\fi=1 #2\else\allowbreak[U+#1]\fi}\fi`

const direct = (character: string): string | undefined =>
  REPLACEMENTS.get(character) ?? (PRINTABLE.test(character) ? character : undefined)

/**
 * Writes a character by its parts: a letter and its accent, or the plain letters of a ligature or a full-width
 * form.
 */
function decomposed(character: string): string | undefined {
  const [base, ...marks] = Array.from(character.normalize('NFD'))
  const accent = marks.length === 1 ? ACCENTS.get(marks[0]) : undefined
  if (accent && /[a-z]/i.test(base)) return `\\${accent}{${base}}`
  const parts = Array.from(character.normalize('NFKC'), direct)
  return parts.includes(undefined) ? undefined : parts.join('')
}

function latexCharacter(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')
  return direct(character) ?? decomposed(character) ?? `${FALLBACK}{${code}}{${character}}`
}

export function latexText(text: string): string {
  return (
    text
      .normalize('NFC')
      .replace(/\s+/g, ' ')
      .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
      .replace(/[a-z]\u0304|./giu, latexCharacter)
      .replace(/-(?=-)|,(?=,)/g, '$&{}')
      // JSON has no spaces, and would run off the page.
      .replace(/,(?=\\textquotedbl)/g, ',\\allowbreak')
  )
}

/** The macro definitions that these lines need, if `latexText` has used the fallback in any of them. */
export function definitionsFor(lines: string[]): string[] {
  return lines.some((line) => line.includes(FALLBACK)) ? [FALLBACK_DEFINITION] : []
}
