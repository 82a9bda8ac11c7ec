/** The tables that only the state-space model uses, as the readers know them. */
import type { BiologyTable } from './stock'

/** Each is also the name of a flag. */
export const BIOLOGY_ROLES = [
  'stock-weights',
  'catch-weights',
  'maturity',
  'f-before-spawning',
  'm-before-spawning',
] as const
export type BiologyRole = (typeof BIOLOGY_ROLES)[number]

export const TABLE_OF_ROLE: Record<BiologyRole, BiologyTable> = {
  'stock-weights': 'stockWeight',
  'catch-weights': 'catchWeight',
  maturity: 'maturity',
  'f-before-spawning': 'fBeforeSpawning',
  'm-before-spawning': 'mBeforeSpawning',
}

export const BIOLOGY_NOUNS: Record<BiologyRole, string> = {
  'stock-weights': 'stock weights',
  'catch-weights': 'catch weights',
  maturity: 'maturity',
  'f-before-spawning': 'the share of F before spawning',
  'm-before-spawning': 'the share of M before spawning',
}

export function biologyTitle(role: BiologyRole): string {
  const noun = BIOLOGY_NOUNS[role].replace(/^the /, '')
  return noun[0].toUpperCase() + noun.slice(1)
}

export function isBiologyRole(role: string | undefined): role is BiologyRole {
  return BIOLOGY_ROLES.some((known) => known === role)
}

/** A share before spawning may be the same at every age. Weights and maturity may not. */
export function isSpawningShare(role: string | undefined): boolean {
  return role === 'f-before-spawning' || role === 'm-before-spawning'
}
