import kernelUrl from './kernel/kernel.wasm?url&inline'

type Address = number

/** The exports of kernel/index.ts, which documents them. WebAssembly passes a bool as 0 or 1. */
export interface Kernel {
  memory: { buffer: ArrayBuffer }
  reset(): void
  newVector(length: number): Address
  newIntegers(length: number): Address
  defineVariables(slotOf: Address, ...offsets: number[]): Address
  defineCohorts(...arraysThenGammaAndDelta: number[]): void
  defineSurveys(...arrays: Address[]): Address
  defineModel(effectColumns: Address, integratedSlotOf: Address): void
  jointGradient(): Address
  laplaceGradient(): Address
  evaluateWithoutRandomEffects(leastLogSigma: number): number
  evaluateJoint(): number
  findMode(decrementTolerance: number, gradientTolerance: number, mostSteps: number): number
  unusedStep(): Address
  decrementAtMode(): number
  updateLaplaceGradient(): number
  varianceAtMode(variable: number): number
  effectiveYears(): number
  spreadFromMode(normals: Address, deviation: Address): void
  assembleSeed(exact: number, isPhaseOne: number): void
  factorSeed(damping: Address): number
  solveSeed(gradient: Address, step: Address): void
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
