/** Loads the kernel that fits a graph. */
import { KernelPool, type KernelMemory } from '../kernel-pool'
import type { Address } from '../problem'
import kernelUrl from './kernel/kernel.wasm?url&inline'

/** The exports of kernel/index.ts, whose classes say what each array holds. */
export interface GraphKernel extends KernelMemory {
  /** Gives the address of the nodes' values. */
  defineNodes(
    stateCount: number,
    variableCount: number,
    firstRandom: number,
    usedCount: number,
    functionOf: Address,
    offset: Address,
    firstEdge: Address,
    source: Address,
    scale: Address,
    coefficient: Address,
  ): Address
  defineNormals(size: Address, entryNode: Address, firstNode: Address, covarianceOf: Address): void
  /** Gives the address of the variables' values. */
  defineModel(linkNode: Address, linkState: Address, reportedNodes: Address): Address
  jointGradient(): Address
  laplaceGradient(): Address
  unusedStep(): Address
  /** By node: the slope of F. At a residual, that is its block's precision times the block's residuals. */
  nodeAdjoints(): Address
  /** The arrays of kernel/information.ts, as of the last `assembleSeed`. */
  informationEntries(): Address
  variationFound(): Address
  /** For each row of the Hessian, the column at which it starts. */
  firstColumns(): Address
  /** The arrays of kernel/gradients.ts for the states, as of the last Hessian. */
  gradientStarts(): Address
  gradientStates(): Address
  gradientSlopes(): Address
  /** After `evaluateJoint`: evaluates these nodes again, from the values of the earlier ones. */
  evaluateNodes(from: number, to: number): void
  /** After a gradient: how many of the residuals in this range of covariances the data pin down. */
  pinnedDown(firstCovariance: number, lastCovariance: number): number
  factorGaussNewton(): number
  whiten(vector: Address): void
}

export const graphKernels = new KernelPool<GraphKernel>(kernelUrl)
