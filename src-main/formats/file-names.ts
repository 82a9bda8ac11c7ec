import { baseName } from '@shared/stock/stray-files'

export { baseName, isLitter } from '@shared/stock/stray-files'

/** The folder part of a file's name, with its closing "/". Empty if it has none. */
export function folderOf(name: string): string {
  return name.slice(0, name.lastIndexOf('/') + 1)
}

export function stemOf(name: string): string {
  return baseName(name)
    .replace(/(?<=.)\.[a-z][a-z\d]{0,4}$/i, '')
    .normalize()
}

/** Scripts, documents and model output, which may quote a table without being data. */
export function isDocument(name: string): boolean {
  return (
    /\.(r|rmd|qmd|py|tpl|cpp|md|tex|bib|html?|json|ya?ml|log|cfg|par|pin|rep|std|cor|rdat)$/i.test(name) ||
    /^read_?me/i.test(baseName(name))
  )
}
