import { spanOf, type Curvature } from '../curvature'
import type { LaplaceProblem, Preconditioner } from '../problem'
import type { CompiledGraph } from './builder'
import { define } from './define'
import type { GraphKernel } from './wasm'

/** A graph loaded into a kernel, with views of the arrays that the two share. */
export class LoadedGraph implements Omit<LaplaceProblem, 'map' | 'hints'> {
  readonly randomEffectCount: number
  readonly values: Float64Array
  readonly jointGradient: Float64Array
  readonly laplaceGradient: Float64Array
  readonly unusedStep: Float64Array
  readonly seedDamping: Float64Array
  readonly seedGradient: Float64Array
  readonly seedStep: Float64Array
  /** By node, as of the last evaluation. */
  readonly nodeValues: Float64Array
  readonly nodeAdjoints: Float64Array
  /** By node: its constant term, which is where an observation enters. */
  readonly offsets: Float64Array
  readonly firstColumns: Int32Array
  readonly counts = { evaluations: 0, gradients: 0 }
  private readonly information: Float64Array
  private readonly variationFound: Float64Array

  constructor(
    readonly kernel: GraphKernel,
    readonly graph: CompiledGraph,
  ) {
    const { stateCount, variableCount, offset } = graph
    const { values, nodeValues, offsets, scratch } = define(kernel, graph)

    // Memory moves when it grows, so these views come after the last allocation.
    const view = (address: number, length = variableCount): Float64Array =>
      new Float64Array(kernel.memory.buffer, address, length)
    this.randomEffectCount = stateCount
    this.values = view(values).fill(0)
    this.jointGradient = view(kernel.jointGradient())
    this.laplaceGradient = view(kernel.laplaceGradient())
    this.unusedStep = view(kernel.unusedStep())
    this.seedDamping = view(scratch[0]).fill(0)
    this.seedGradient = view(scratch[1]).fill(0)
    this.seedStep = view(scratch[2]).fill(0)
    this.nodeValues = view(nodeValues, offset.length)
    this.offsets = view(offsets, offset.length)
    this.offsets.set(offset)
    this.nodeAdjoints = view(kernel.nodeAdjoints(), offset.length)
    this.information = view(kernel.informationEntries(), (variableCount - stateCount) ** 2)
    this.variationFound = view(kernel.variationFound(), variableCount - stateCount)
    this.firstColumns = new Int32Array(kernel.memory.buffer, kernel.firstColumns(), stateCount)
  }

  reportedValues(): Float64Array {
    this.kernel.evaluateNodes(this.graph.usedCount, this.nodeValues.length)
    const { values, graph, nodeValues } = this
    const reported = new Float64Array(values.length + graph.reported.length)
    reported.set(values)
    graph.reported.forEach((node, k) => (reported[values.length + k] = nodeValues[node]))
    return reported
  }

  /** As of the last Hessian: node k's slopes in the states lie from starts[k] to just before starts[k + 1]. */
  nodeGradients(): { starts: Int32Array; states: Int32Array; slopes: Float64Array } {
    const { kernel, nodeValues } = this
    const { buffer } = kernel.memory
    const starts = new Int32Array(buffer, kernel.gradientStarts(), nodeValues.length + 1)
    const count = starts[nodeValues.length]
    return {
      starts,
      states: new Int32Array(buffer, kernel.gradientStates(), count),
      slopes: new Float64Array(buffer, kernel.gradientSlopes(), count),
    }
  }

  /** At the last mode, in these parameters. */
  curvatureIn(variables: number[], spreads: Curvature['spreads'], exact: boolean): Curvature {
    const { information, variationFound, randomEffectCount: first } = this
    const n = variables.length
    this.kernel.assembleSeed(Number(exact), 0)
    const [matrix, spans] = [new Float64Array(n * n), new Float64Array(n)]
    for (let i = 0; i < n; i++) {
      const row = variables[i] - first
      for (let j = 0; j < n; j++)
        matrix[i * n + j] = information[row * variationFound.length + variables[j] - first]
      spans[i] = spanOf(spreads[i], this.values[variables[i]], variationFound[row], matrix[i * n + i])
    }
    return { matrix, spans, spreads }
  }

  /** By the Cholesky factor of Gauss-Newton's Hessian at the current point. */
  precondition(): Preconditioner | null {
    const { kernel, seedGradient: input, seedStep: output, randomEffectCount } = this
    if (kernel.evaluateJoint() === Infinity || !kernel.factorGaussNewton()) return null
    return {
      toMove(whitened) {
        input.set(whitened)
        kernel.deviationFromMode(input.byteOffset, output.byteOffset)
        return output
      },
      whiten(gradient) {
        input.set(gradient)
        kernel.whiten(input.byteOffset)
        gradient.set(input.subarray(0, randomEffectCount))
      },
    }
  }
}
