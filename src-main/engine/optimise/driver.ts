/** Why a search ended. Only `converged` means that its last point is a minimum. */
export type Exit = 'converged' | 'step-limit' | 'no-descent' | 'infeasible-start'

/** An optimiser is a state and a step. It minimises, and treats a value of Infinity as an infeasible point. */
export interface Method {
  readonly x: Float64Array
  readonly value: number
  /** Takes one step. Returns why the search has ended, or null if it goes on. */
  step(): Exit | null
}

export interface DriverOptions {
  maxSteps: number
  afterStep?: () => void
}

/** The one loop that every method runs in. */
export function minimise(method: Method, { maxSteps, afterStep }: DriverOptions): Exit {
  if (!Number.isFinite(method.value)) return 'infeasible-start'
  for (let steps = 0; steps < maxSteps; steps++) {
    const exit = method.step()
    if (exit) return exit
    afterStep?.()
  }
  return 'step-limit'
}
