/** Loads the cohort model's kernel. */
import { KernelPool, type KernelMemory } from '../../laplace/kernel-pool'
import type { Address } from '../../laplace/problem'
import kernelUrl from './kernel/kernel.wasm?url&inline'

/** The exports of kernel/index.ts, whose classes say what each array holds. */
export interface Kernel extends KernelMemory {
  /** Gives the address of the variables' values. */
  defineVariables(slotOf: Address, blockStarts: Address): Address
  defineCohorts(
    anchor: Address,
    source: Address,
    signedCatch: Address,
    knownMortality: Address,
    gamma: number,
    delta: number,
    pairsLogarithms: number,
  ): void
  /** Gives the address of the residuals. */
  defineSurveys(
    firstIndex: Address,
    firstGroup: Address,
    firstLogQ: Address,
    groupStart: Address,
    groupEnd: Address,
    node: Address,
    weight: Address,
    logQ: Address,
    logIndex: Address,
  ): Address
  defineModel(effectColumns: Address, integratedSlotOf: Address): void
  jointGradient(): Address
  laplaceGradient(): Address
  unusedStep(): Address
  evaluateWithoutRandomEffects(minLogSigma: number): number
  effectiveYears(): number

  defineClimb(lower: Address, upper: Address): void
  beginClimb(isNearOptimum: number, isPhaseOne: number, minLogSigma: number): void
  climbValue(): number
  planStep(): number
  gainWithin(lower: Address, upper: Address): number
  takeStep(tolerance: number): number
  endClimb(length: number): void
  /** Each counts from the start of the climb. */
  climbEvaluations(): number
  climbGradients(): number

  defineProfile(integratedSlotOf: Address): void
  searchProfile(minTauSquared: number): number
  moveToProfilePeak(atBound: number): number
}

export const cohortKernels = new KernelPool<Kernel>(kernelUrl)
