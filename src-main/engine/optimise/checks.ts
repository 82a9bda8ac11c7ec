import { FORCING_RULES, LINE_SEARCHES, TRUST_NORMS } from './gradient/options'
import type { MethodDefinition } from './method'
import type { OptimiseOptions } from './options'
import type { OptimisationProblem } from './problem'

const isList = (value: unknown): boolean => typeof value === 'object' && value !== null && 'length' in value

/** Refuses a problem that no method could make sense of. */
export function checkProblem({ start, lower, upper, pattern }: OptimisationProblem): void {
  if (!isList(start)) throw new RangeError('start must be a list of numbers, one for each variable.')
  const n = start.length
  for (const [name, list] of Object.entries({ lower, upper, pattern })) {
    if (list && list.length !== n)
      throw new RangeError(`${name} has ${list.length} entries, but start has ${n}.`)
  }
  for (let i = 0; i < n; i++) {
    if (!Number.isFinite(start[i])) throw new RangeError(`start[${i}] is ${start[i]}, not a finite number.`)
    const [low, high] = [lower?.[i] ?? -Infinity, upper?.[i] ?? Infinity]
    if (!(low <= high) || low === Infinity || high === -Infinity)
      throw new RangeError(`No number lies between lower[${i}] = ${low} and upper[${i}] = ${high}.`)
    const stray = pattern?.[i].find((j) => !Number.isInteger(j) || j < 0 || j >= n)
    if (stray !== undefined)
      throw new RangeError(`pattern[${i}] holds ${stray}, but the variables run from 0 to ${n - 1}.`)
  }
}

/** A matrix of this order takes 200 MB, and some methods hold several. */
const MAX_MATRIX_ORDER = 5000

export function checkMatrixOrder({ id, family }: Pick<MethodDefinition, 'id' | 'family'>, n: number): void {
  if (n <= MAX_MATRIX_ORDER || family === 'conjugate-gradient' || family === 'limited-memory') return
  throw new RangeError(
    `"${id}" holds a full matrix, so it takes at most ${MAX_MATRIX_ORDER} variables, not ${n}. Use lbfgs or truncated-newton.`,
  )
}

type OptionRule = [requirement: string, holds: (value: unknown) => boolean]

function numberThat(requirement: string, holds: (value: number) => boolean): OptionRule {
  return [requirement, (value) => typeof value === 'number' && holds(value)]
}

function oneOf(choices: readonly unknown[]): OptionRule {
  return [
    `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`,
    (value) => choices.includes(value),
  ]
}

const NOT_NEGATIVE = numberThat('a number of 0 or more', (value) => value >= 0)
const COUNT = numberThat('a whole number of 0 or more', (value) => value >= 0 && Math.floor(value) === value)

const FLAG = oneOf([true, false])
const FUNCTION: OptionRule = ['a function', (value) => typeof value === 'function']

/** How each option is checked. One with a null rule is checked by the methods that use it. */
const RULES: Record<keyof OptimiseOptions, OptionRule | null> = {
  method: null,
  firstSteps: null,
  stepTolerance: null,
  rotated: null,
  trace: FLAG,
  rescale: FLAG,
  lockstep: FLAG,
  initialScaling: FLAG,
  onStep: FUNCTION,
  sharpen: FUNCTION,
  isCancelled: FUNCTION,
  preconditioner: FUNCTION,
  target: numberThat('a number', (value) => !Number.isNaN(value)),
  stepScale: numberThat('a number above 0', (value) => value > 0 && value < Infinity),
  slopeShare: numberThat('a number between 0 and 1', (value) => value > 0 && value < 1),
  mostEvaluations: COUNT,
  mostSteps: COUNT,
  mostSolverSteps: COUNT,
  memory: COUNT,
  mostSeconds: NOT_NEGATIVE,
  gradientTolerance: NOT_NEGATIVE,
  valueError: NOT_NEGATIVE,
  beta: NOT_NEGATIVE,
  lineSearch: oneOf(LINE_SEARCHES),
  trustNorm: oneOf(TRUST_NORMS),
  forcing: oneOf(FORCING_RULES),
}

/** Refuses an unknown option, since a misspelt one would otherwise be ignored in silence. */
export function checkOptionNames(options: OptimiseOptions): void {
  const stray = Object.keys(options).find((name) => !Object.hasOwn(RULES, name))
  if (stray !== undefined)
    throw new RangeError(`There is no option "${stray}". Choose from ${Object.keys(RULES).join(', ')}.`)
}

export function checkOptions(options: OptimiseOptions): void {
  for (const [name, value] of Object.entries(options)) {
    const rule = RULES[name as keyof OptimiseOptions]
    if (rule && value !== undefined && !rule[1](value))
      throw new RangeError(`${name} must be ${rule[0]}, but is ${String(value)}.`)
  }
}
