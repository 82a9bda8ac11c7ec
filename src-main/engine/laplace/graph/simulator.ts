/** Simulates from a graph, by giving the residuals of chosen blocks fresh normal values. */
import { range } from '@shared/numbers'
import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import type { RandomStream } from '../../numerics/random'
import type { Covariance } from './builder'
import type { LoadedGraph } from './loaded-graph'

/** Gives each covariance's lower factor, at the parameters of the last evaluation. */
export function choleskyFactors({ nodeValues }: LoadedGraph): (covariance: Covariance) => number[][] {
  const factors = new Map<number, number[][]>()
  return ({ index, size, entries }) => {
    const rows = (): number[][] =>
      range(size).map((row) => range(size).map((column) => nodeValues[entries[row * size + column].index]))
    const factor =
      factors.get(index) ?? new CholeskyDecomposition(new Matrix(rows())).lowerTriangularMatrix.to2DArray()
    factors.set(index, factor)
    return factor
  }
}

/**
 * Starts from `truth`, and leaves the new observations in the kernel. Gives the point that made them, in which the
 * states that are not drawn are as they were.
 */
export function simulateGraph(loaded: LoadedGraph, truth: Float64Array, random: RandomStream): Float64Array {
  const { graph, kernel, values, nodeValues, offsets } = loaded
  values.set(truth)
  kernel.evaluateJoint()
  const factorOf = choleskyFactors(loaded)

  let done = graph.firstRandom
  for (const block of graph.drawn) {
    const { first, states } = block
    const normals = range(block.covariance.size).map(() => random.normal())
    kernel.evaluateNodes(done, first.index + normals.length)
    done = first.index + normals.length
    factorOf(block.covariance).forEach((weights, row) => {
      const node = first.index + row
      const change = weights.reduce((sum, weight, k) => sum + weight * normals[k], 0) - nodeValues[node]
      nodeValues[node] += change
      if (states) values[states[row].index] = nodeValues[states[row].index] += change
      else offsets[node] += change
    })
  }
  return values.slice()
}
