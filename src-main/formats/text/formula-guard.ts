/** A leading apostrophe keeps a spreadsheet from running a name as a formula. */
export function guardText(text: string): string {
  return /^'*[=+\-@]/.test(text) ? `'${text}` : text
}

export function unguardText(text: string): string {
  return /^'+[=+\-@]/.test(text) ? text.slice(1) : text
}
