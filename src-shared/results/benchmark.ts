import type { ModelSettings } from '../settings/model'
import type { LikelihoodSettings, BenchmarkSettings, TestSource } from '../settings/benchmark'
import { extent } from '../numbers'

/** What a run has used. */
export interface Cost {
  evaluations: number
  gradients: number
  /** Of the Hessian and a vector. */
  products: number
  /** The same, if the products at one point stop being paid for once they give the whole sparse Hessian. */
  compressedProducts: number
  seconds: number
}

export function callsOf({ evaluations, gradients, products }: Cost): number {
  return evaluations + gradients + products
}

/** `gap` is how far above the minimum the method's best point truly is, without noise. */
export interface CurvePoint extends Cost {
  gap: number
}

/** One run of a method, from one first step. */
export interface Trial extends Cost {
  stepScale: number
  steps: number
  solved: boolean
  /** Null if no point had a value. */
  gap: number | null
  /** The optimiser's named exit, and the same in words. */
  reason: string
  ending: string
}

export type Pair = [number, number]

const MARGIN = 0.15

/** For each axis, the ends of a window with room round these points. */
export function windowAround(points: Pair[]): Pair[] {
  return [0, 1].map((axis) => {
    const [low, high] = extent(points.map((point) => point[axis]))
    const margin = MARGIN * (high - low) || Math.max(Math.abs(low), 1)
    return [low - margin, high + margin]
  })
}

export interface PathPoint {
  x: Pair
  /** The search directions, each as long as its step. */
  basis?: Pair[]
}

/** What is seen by stopping a run at its steps. */
export interface MethodTrace {
  /** Empty unless there are two variables. */
  path: PathPoint[]
  /** ‖B − ∇²f‖ / ‖∇²f‖ in the Frobenius norm; empty unless the method is quasi-Newton. */
  hessianErrors: { step: number; error: number }[]
}

/** A method on a problem. The curve and observations are those of its median trial. */
export interface MethodResult extends MethodTrace {
  method: string
  name: string
  trials: Trial[]
  /** The position of the median trial. */
  median: number
  curve: CurvePoint[]
}

export interface ReferenceOptimum {
  problem: string
  name: string
  n: number
  minimum: number
  /** The gap at which it counts as solved. */
  tolerance: number
  /** On a likelihood: the fit's own search from the same start, which sets the minimum. */
  ownSearch?: Pick<Cost, 'evaluations' | 'gradients'> & { converged: boolean; model: ModelSettings }
}

export interface ProblemResult extends ReferenceOptimum {
  entries: MethodResult[]
  /** Lines of equal value, if there are two variables. */
  contours: Pair[][]
}

export interface BenchmarkResult {
  courses: ProblemResult[]
  seconds: number
}

export interface Benchmark {
  source: TestSource | (LikelihoodSettings & { stock: string; simulated: boolean })
  settings: BenchmarkSettings
  result: BenchmarkResult
  appVersion: string
}

/** What can be compared. */
export interface BenchmarkCatalogue {
  methods: { id: string; name: string; family: string }[]
  problems: {
    id: string
    name: string
    source: string
    sizes: { usual: number; least: number; most: number; multipleOf: number }
  }[]
}
