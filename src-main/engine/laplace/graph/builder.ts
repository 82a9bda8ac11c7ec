/**
 * A model's equations as a graph for the kernel. A model is a list of normal densities, whose residuals and
 * covariances are made of sums and three curved functions. The kernel knows each of those to third order.
 */

/** In the order of the constants in kernel/nodes.ts. */
const FUNCTIONS = ['identity', 'exp', 'log', 'logMeanExp'] as const

export class Node {
  /** Its place in the kernel, once the graph is compiled. For a state or a parameter, that is its variable. */
  index = -1
  /** Whether the density depends on it. */
  isUsed = false

  constructor(
    readonly dependsOnStates: boolean,
    readonly terms: Term[] = [],
    readonly curve: (typeof FUNCTIONS)[number] = 'identity',
  ) {}
}

/** coefficient × scale × source, where a missing node stands for 1. */
interface Term {
  coefficient: number
  /** It depends on parameters alone. */
  scale?: Node
  source?: Node
}

export type Sum = number | Node | Term[]

function termsOf(sum: Sum): Term[] {
  if (typeof sum === 'number') return sum === 0 ? [] : [{ coefficient: sum }]
  return sum instanceof Node ? [{ coefficient: 1, source: sum }] : sum
}

export function add(...sums: Sum[]): Sum {
  const terms: Term[] = []
  for (const sum of sums) for (const term of termsOf(sum)) terms.push(term)
  return terms
}

export function times(factor: number, sum: Sum): Sum {
  if (factor === 0) return 0
  return termsOf(sum).map(({ coefficient, scale, source }) => ({
    coefficient: factor * coefficient,
    scale,
    source,
  }))
}

export function subtract(sum: Sum, other: Sum): Sum {
  return add(sum, times(-1, other))
}

/** `values` are by node, as the kernel left them. */
export function evaluate(sum: Sum, values: Float64Array): number {
  const valueOf = (node?: Node): number => (node ? values[node.index] : 1)
  return termsOf(sum).reduce(
    (total, { coefficient, scale, source }) => total + coefficient * valueOf(scale) * valueOf(source),
    0,
  )
}

export interface Covariance {
  index: number
  size: number
  entries: Node[]
}

/** A block whose residuals a simulation draws afresh. Without `states`, it is the observations that change. */
export interface DrawnBlock {
  first: Node
  covariance: Covariance
  states?: Node[]
}

/** The arrays that the classes in kernel/ describe. */
export interface CompiledGraph {
  stateCount: number
  variableCount: number
  firstRandom: number
  /** The density needs only this many of the nodes. The rest are reported. */
  usedCount: number
  /** By node: its constant term. Graphs that differ in these alone share their other arrays. */
  offset: Float64Array
  nodes: Record<'functionOf' | 'firstEdge' | 'source' | 'scale' | 'coefficient', number[]>
  normals: Record<'size' | 'entryNode' | 'firstNode' | 'covarianceOf', number[]>
  linkNode: number[]
  linkState: number[]
  reported: number[]
  blocks: { first: Node; covariance: Covariance }[]
  drawn: DrawnBlock[]
}

export class GraphBuilder {
  private readonly states: Node[] = []
  private readonly parameters: Node[] = []
  private readonly one = new Node(false, [{ coefficient: 1 }])
  private readonly ofParameters = [this.one]
  private readonly ofStates: Node[] = []
  private readonly covariances: Covariance[] = []
  private readonly blocks: { first: Node; covariance: Covariance }[] = []
  private readonly links: { node: Node; state: Node }[] = []
  private readonly drawn: DrawnBlock[] = []
  private readonly reported: Node[] = []

  /** The order of these calls is that of the Hessian's rows, so states that interact should come close together. */
  state(): Node {
    return this.append(this.states, new Node(true))
  }

  parameter(): Node {
    return this.append(this.parameters, new Node(false))
  }

  exp(sum: Sum): Node {
    return this.node(sum, 'exp')
  }

  log(sum: Sum): Node {
    return this.node(sum, 'log')
  }

  /** log((1 - e^-z) / z) */
  logMeanExp(sum: Sum): Node {
    return this.node(sum, 'logMeanExp')
  }

  logSumExp(sums: Sum[]): Node {
    return this.log(add(...sums.map((sum) => this.exp(sum))))
  }

  valueOf(sum: Sum): Node {
    return sum instanceof Node ? sum : this.node(sum, 'identity')
  }

  /** `factor` must depend on parameters alone. */
  product(factor: Sum, sum: Sum): Sum {
    if (typeof factor === 'number') return times(factor, sum)
    const node = this.valueOf(factor)
    if (node.dependsOnStates) throw new RangeError('A factor must not depend on a state.')
    return termsOf(sum).map(({ coefficient, scale, source }) => ({
      coefficient,
      scale: scale ? this.valueOf([{ coefficient: 1, scale, source: node }]) : node,
      source,
    }))
  }

  /** `entry` is asked for the lower triangle only. */
  covariance(size: number, entry: (row: number, column: number) => Sum): Covariance {
    const entries = new Array<Node>(size * size)
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++)
        entries[row * size + column] = entries[column * size + row] = this.valueOf(entry(row, column))
    }
    return this.append(this.covariances, { index: this.covariances.length, size, entries })
  }

  /** Adds the density of residuals that are jointly normal with mean 0, and gives their nodes. */
  normal(residuals: Sum[], covariance: Covariance): Node[] {
    const nodes = residuals.map((sum) => this.append(this.ofStates, new Node(true, termsOf(sum))))
    for (const node of nodes) node.isUsed = true
    this.blocks.push({ first: nodes[0], covariance })
    return nodes
  }

  /** The same for predictions, from whose offsets the observations are later taken. A simulation draws new ones. */
  observed(residuals: Sum[], covariance: Covariance): Node[] {
    const nodes = this.normal(residuals, covariance)
    this.drawn.push({ first: nodes[0], covariance })
    return nodes
  }

  /** The same for states around their means. A simulation draws them afresh, so this must be their first use. */
  process(states: Node[], means: Sum[], covariance: Covariance): Node[] {
    const nodes = this.normal(
      states.map((state, row) => subtract(state, means[row])),
      covariance,
    )
    this.drawn.push({ first: nodes[0], covariance, states })
    return nodes
  }

  /**
   * The same for one state around a curved mean, whose variance may be tiny. The inner search then moves the
   * state along with its mean, so this must come before any other use of the state.
   */
  link(state: Node, mean: Sum, variance: Covariance): void {
    const [node] = this.process([state], [mean], variance)
    this.links.push({ node, state })
  }

  /** Asks for a standard error. Gives its position among the reported values, which follow the variables. */
  report(sum: Sum): number {
    return this.reported.push(this.valueOf(sum)) - 1
  }

  compile(): CompiledGraph {
    const { states, parameters, ofParameters, ofStates, covariances, blocks, links, one } = this
    // A node comes after all that it uses, so one pass from the end finds every node that the density needs.
    for (const node of ofStates.toReversed())
      if (node.isUsed) for (const { source } of node.terms) if (source) source.isUsed = true
    const unused = ofStates.filter(({ isUsed }) => !isUsed)
    const all = [
      ...states,
      ...parameters,
      ...ofParameters,
      ...ofStates.filter(({ isUsed }) => isUsed),
      ...unused,
    ]
    all.forEach((node, index) => (node.index = index))
    const nodes: CompiledGraph['nodes'] = {
      functionOf: [],
      firstEdge: [0],
      source: [],
      scale: [],
      coefficient: [],
    }
    const offset = new Float64Array(all.length)
    for (const { index, curve, terms } of all) {
      for (const { coefficient, scale, source } of terms) {
        if (!scale && !source) offset[index] += coefficient
        else {
          nodes.source.push((source ?? one).index)
          nodes.scale.push((scale ?? one).index)
          nodes.coefficient.push(coefficient)
        }
      }
      nodes.functionOf.push(FUNCTIONS.indexOf(curve))
      nodes.firstEdge.push(nodes.source.length)
    }
    return {
      stateCount: states.length,
      variableCount: states.length + parameters.length,
      firstRandom: all.length - ofStates.length,
      usedCount: all.length - unused.length,
      offset,
      nodes,
      normals: {
        size: covariances.map(({ size }) => size),
        entryNode: covariances.flatMap(({ entries }) => entries.map(({ index }) => index)),
        firstNode: blocks.map(({ first }) => first.index),
        covarianceOf: blocks.map(({ covariance }) => covariance.index),
      },
      linkNode: links.map(({ node }) => node.index),
      linkState: links.map(({ state }) => state.index),
      reported: this.reported.map(({ index }) => index),
      blocks,
      drawn: this.drawn,
    }
  }

  private node(sum: Sum, curve: Node['curve']): Node {
    const terms = termsOf(sum)
    const dependsOnStates = terms.some(({ source }) => source?.dependsOnStates)
    return this.append(
      dependsOnStates ? this.ofStates : this.ofParameters,
      new Node(dependsOnStates, terms, curve),
    )
  }

  private append<Item>(list: Item[], item: Item): Item {
    list.push(item)
    return item
  }
}
