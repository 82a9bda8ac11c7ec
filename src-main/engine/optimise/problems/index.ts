/** The papers' test problems. */
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64'
import { mersenne } from 'pure-rand/generator/mersenne'
import { CUTEST_PROBLEMS } from './cutest'
import { SCALABLE_PROBLEMS } from './scalable'
import { SMALL_PROBLEMS } from './small'
import { Terms, type ProblemDefinition, type Sizes } from './terms'

const DEFINITIONS: Record<string, ProblemDefinition> = {
  ...SMALL_PROBLEMS,
  ...SCALABLE_PROBLEMS,
  ...CUTEST_PROBLEMS,
}

export const PROBLEM_IDS = Object.keys(DEFINITIONS)

export const PROBLEMS = Object.entries(DEFINITIONS).map(([id, { name, source, sizes }]) => ({
  id,
  name,
  source,
  sizes,
}))

export interface TestProblem {
  id: string
  name: string
  start: Float64Array
  /** The least value, or null where it is not known. */
  minimum: number | null
  /** For each row of the Hessian, its nonzero columns up to the diagonal, in order. */
  readonly pattern: number[][]
  value(x: Float64Array): number
  /** It never has noise. */
  gradient(x: Float64Array): Float64Array
  /** Fills `gradient` and returns the value. */
  valueAndGradient(x: Float64Array, gradient: Float64Array): number
  /** The value without noise. */
  trueValue(x: Float64Array): number
}

export interface TestProblemOptions {
  /** How many variables; the default is the size that the papers use most. */
  n?: number
  /** Adds the papers' noise to every value: max(1e-4 |f|, 1e-4) × U(-1, 1). */
  noise?: boolean
  seed?: number
}

const NOISE = 1e-4

export function testProblem(
  id: string,
  { n, noise = false, seed = 1 }: TestProblemOptions = {},
): TestProblem {
  if (!Object.hasOwn(DEFINITIONS, id)) {
    throw new RangeError(`There is no test problem "${id}". Choose one of ${PROBLEM_IDS.join(', ')}.`)
  }
  const definition = DEFINITIONS[id]
  const size = n ?? definition.sizes.usual
  checkSize(id, definition.sizes, size)
  const start = Float64Array.from({ length: size }, (_, i) => definition.start(i, size))
  const random = mersenne(seed)
  const sumOf = (x: Float64Array, sum: Terms): number => {
    definition.terms(x, sum)
    return sum.total
  }
  const observe = (value: number): number =>
    noise ? value + NOISE * Math.max(Math.abs(value), 1) * (2 * uniformFloat64(random) - 1) : value
  let pattern: number[][] | undefined
  return {
    id,
    name: definition.name,
    start,
    minimum: definition.minimum ? definition.minimum(size) : 0,
    get pattern() {
      return (pattern ??= patternOf(definition, start))
    },
    value: (x) => observe(sumOf(x, new Terms())),
    gradient: (x) => {
      const gradient = new Float64Array(size)
      sumOf(x, new Terms(gradient))
      return gradient
    },
    valueAndGradient: (x, gradient) => observe(sumOf(x, new Terms(gradient))),
    trueValue: (x) => sumOf(x, new Terms()),
  }
}

function checkSize(id: string, { least, most, multipleOf }: Sizes, n: number): void {
  if (n >= least && n <= most && n % multipleOf === 0) return
  const steps = multipleOf > 1 ? `, in multiples of ${multipleOf}` : ''
  const allowed = least === most ? `It has ${least}.` : `It takes from ${least} to ${most}${steps}.`
  throw new RangeError(`The problem "${id}" cannot have ${n} variables. ${allowed}`)
}

/** Two variables interact if they share a term. */
function patternOf(definition: ProblemDefinition, start: Float64Array): number[][] {
  const members: number[][] = []
  definition.terms(start, new Terms(undefined, members))
  const rows = Array.from(start, (_, i) => new Uint8Array(i + 1).fill(1, i))
  for (const term of members) for (const i of term) for (const j of term) if (j < i) rows[i][j] = 1
  return rows.map((row) => [...row.keys()].filter((j) => row[j]))
}
