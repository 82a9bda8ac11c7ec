/** Passes a graph to a kernel, which then writes out its sparse algebra. */
import { passIntegers, passVector } from '../kernel-pool'
import type { Address } from '../problem'
import type { CompiledGraph } from './builder'
import type { GraphKernel } from './wasm'

interface Definition {
  nodes: CompiledGraph['nodes']
  values: Address
  nodeValues: Address
  /** These are left for the caller to fill. */
  offsets: Address
  /** Three vectors, by variable. */
  scratch: Address[]
}

const definitions = new WeakMap<GraphKernel, Definition>()

/** A kernel whose last graph differed only in its offsets is left as it is. No sweep reads what an earlier fit left. */
export function define(kernel: GraphKernel, graph: CompiledGraph): Definition {
  const last = definitions.get(kernel)
  if (last?.nodes === graph.nodes) return last
  definitions.delete(kernel)
  kernel.reset()
  const { stateCount, variableCount, firstRandom, usedCount, nodes, normals } = graph
  const integers = (list: number[]): number => passIntegers(kernel, list)
  const offsets = kernel.newVector(graph.offset.length)
  const nodeValues = kernel.defineNodes(
    stateCount,
    variableCount,
    firstRandom,
    usedCount,
    integers(nodes.functionOf),
    offsets,
    integers(nodes.firstEdge),
    integers(nodes.source),
    integers(nodes.scale),
    passVector(kernel, nodes.coefficient),
  )
  kernel.defineNormals(
    integers(normals.size),
    integers(normals.entryNode),
    integers(normals.firstNode),
    integers(normals.covarianceOf),
  )
  const values = kernel.defineModel(
    integers(graph.linkNode),
    integers(graph.linkState),
    integers(graph.reported),
  )
  const scratch = [0, 1, 2].map(() => kernel.newVector(variableCount))
  const definition = { nodes, values, nodeValues, offsets, scratch }
  definitions.set(kernel, definition)
  return definition
}
