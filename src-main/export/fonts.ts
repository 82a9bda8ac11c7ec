/** Fonts of our own, so that every machine draws alike and Greek and Nordic letters are always there. */
import { createRequire } from 'node:module'

export function fontPath(name: string): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`)
}
