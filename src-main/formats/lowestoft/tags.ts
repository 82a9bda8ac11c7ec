/**
 * The format has no place for a plus group, an unknown timing and the like. They go in the title, which other
 * programs pass over, as in "[plus group: none]".
 */
export type TagName =
  | 'plus group'
  | 'plus age'
  | 'constant'
  | `fleet ${number} ${'plus age' | 'timing' | 'left out' | 'name after'}`

export function writeTag(name: TagName, value: string | number): string {
  return ` [${name}: ${value}]`
}

export function readTag(title: string, name: TagName): string | undefined {
  return new RegExp(`\\[${name}: ([^\\]]{1,200})\\]`).exec(title)?.[1]
}

export function readAgeTag(title: string, name: TagName): number | null {
  const text = readTag(title, name) ?? ''
  return /^\d{1,3}$/.test(text) ? Number(text) : null
}
