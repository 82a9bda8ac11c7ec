/** Loads the cohort model's kernel. */
import type { Address, LaplaceKernel } from '../../laplace/problem'
import kernelUrl from './kernel/kernel.wasm?url&inline'

/** The exports of kernel/index.ts, whose classes say what each array holds. */
export interface Kernel extends LaplaceKernel {
  memory: { buffer: ArrayBuffer }
  reset(): void
  newVector(length: number): Address
  newIntegers(length: number): Address
  /** Gives the address of the variables' values. */
  defineVariables(slotOf: Address, blockStarts: Address): Address
  defineCohorts(
    anchor: Address,
    source: Address,
    signedCatch: Address,
    knownMortality: Address,
    gamma: number,
    delta: number,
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
}

/** TypeScript declares WebAssembly only along with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object) => { exports: unknown }
}

const base64 = kernelUrl.slice(kernelUrl.indexOf(',') + 1)
const compiled = new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)))
const idle: Kernel[] = []

/** Lends an empty kernel. They are reused, since making one costs more than a small fit. */
export function withKernel<Result>(use: (kernel: Kernel) => Result): Result {
  const kernel = idle.pop() ?? (new WebAssembly.Instance(compiled).exports as Kernel)
  try {
    kernel.reset()
    return use(kernel)
  } finally {
    idle.push(kernel)
  }
}
