import { TWO_TERM_METHODS } from './conjugate'
import { RESTARTING_METHODS } from './conjugate-restarts'
import { LIMITED_MEMORY_METHODS } from './limited-memory'
import { NEWTON_METHODS } from './newton'
import type { GradientMethod } from './options'
import { QUASI_NEWTON_METHODS } from './quasi-newton'
import { BROYDEN_GOOD, SPARSE_METHODS } from './sparse'
import { TRUNCATED_METHODS } from './truncated-newton'

export type { GradientOptions } from './options'

export const GRADIENT_METHODS: GradientMethod[] = [
  ...NEWTON_METHODS,
  ...QUASI_NEWTON_METHODS,
  BROYDEN_GOOD,
  ...SPARSE_METHODS,
  ...TWO_TERM_METHODS,
  ...RESTARTING_METHODS,
  ...LIMITED_MEMORY_METHODS,
  ...TRUNCATED_METHODS,
]
