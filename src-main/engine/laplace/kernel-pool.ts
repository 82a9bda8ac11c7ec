/** Loads a kernel's WebAssembly, and passes arrays to it. */
import type { Address, LaplaceKernel } from './problem'

export interface KernelMemory extends LaplaceKernel {
  memory: { buffer: ArrayBuffer }
  /** Frees the model and every array. */
  reset(): void
  newVector(length: number): Address
  newIntegers(length: number): Address
}

/** TypeScript declares WebAssembly only along with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object) => { exports: unknown }
}

/** Lends kernels, as their last users left them. They are reused, since making one costs more than a small fit. */
export class KernelPool<Kernel extends KernelMemory> {
  private compiled?: object
  private readonly idle: Kernel[] = []

  /** `url` holds the bytes themselves, in base64. */
  constructor(private readonly url: string) {}

  lend<Result>(use: (kernel: Kernel) => Result): Result {
    this.compiled ??= new WebAssembly.Module(
      Uint8Array.from(atob(this.url.slice(this.url.indexOf(',') + 1)), (character) =>
        character.charCodeAt(0),
      ),
    )
    const kernel = this.idle.pop() ?? (new WebAssembly.Instance(this.compiled).exports as Kernel)
    try {
      return use(kernel)
    } finally {
      this.idle.push(kernel)
    }
  }
}

export function passIntegers(kernel: KernelMemory, list: number[]): Address {
  const address = kernel.newIntegers(list.length)
  const target = new Int32Array(kernel.memory.buffer, address, list.length)
  for (let k = 0; k < list.length; k++) target[k] = list[k]
  return address
}

export function passVector(kernel: KernelMemory, list: ArrayLike<number>): Address {
  const address = kernel.newVector(list.length)
  new Float64Array(kernel.memory.buffer, address, list.length).set(list)
  return address
}
