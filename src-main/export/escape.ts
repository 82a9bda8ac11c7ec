/**
 * Replaces the characters that XML forbids (most control characters, and lone surrogates) and those that change a
 * line's direction.
 */
function sanitise(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]|[\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu, '\ufffd')
}

/** Applies `sanitise` to every string in a JSON value. */
export function sanitiseStrings<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value), (_key, one: unknown) =>
    typeof one === 'string' ? sanitise(one) : one,
  ) as Value
}

/** Makes text safe in HTML and XML, inside an element or a quoted attribute. */
export function escapeText(text: string): string {
  return sanitise(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}
