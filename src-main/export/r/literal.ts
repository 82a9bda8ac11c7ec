/** Values as R source. It is all ASCII, so it reads the same in every locale. */

/** An array becomes an R list, and an object a named list. Use `RVector` for c(…). */
export type RValue = string | number | boolean | RVector | RValue[] | { [key: string]: RValue | undefined }

export class RVector {
  constructor(readonly items: (string | number)[]) {}
}

const LINE_WIDTH = 100

function rString(text: string): string {
  // R has no string with a NUL in it.
  const escaped = text
    .toWellFormed()
    .replace(/["\\]/g, '\\$&')
    .replace(/[^ -~]/gu, (character) => {
      const code = character.codePointAt(0) ?? 0
      return `\\U{${(code === 0 ? 0xfffd : code).toString(16)}}`
    })
  return `"${escaped}"`
}

function call(name: string, items: string[], indent: string): string {
  const line = `${name}(${items.join(', ')})`
  if (line.length <= LINE_WIDTH && !line.includes('\n')) return line
  return `${name}(\n${items.map((item) => `${indent}  ${item}`).join(',\n')}\n${indent})`
}

/**
 * Writes a value as R source. Keys are not escaped, so users' names must go in as values. Null, which a stored
 * result holds for what was not finite, becomes NA.
 */
export function rLiteral(value: RValue | null, indent = ''): string {
  if (value === null || Number.isNaN(value)) return 'NA'
  if (typeof value === 'string') return rString(value)
  if (typeof value === 'number') return String(value).replace('Infinity', 'Inf')
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE'
  const inner = (item: RValue): string => rLiteral(item, `${indent}  `)
  if (value instanceof RVector) return call('c', value.items.map(inner), indent)
  if (Array.isArray(value)) return call('list', value.map(inner), indent)
  const entries = Object.entries(value).flatMap(([key, item]) =>
    item === undefined ? [] : `${key} = ${inner(item)}`,
  )
  return call('list', entries, indent)
}
