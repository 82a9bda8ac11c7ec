import { onTestFinished } from 'vitest'

/** Gives a property of `process`, such as its platform, another value until the test ends. */
export function pretend(name, value) {
  const real = Object.getOwnPropertyDescriptor(process, name)
  Object.defineProperty(process, name, { value, configurable: true })
  onTestFinished(() => void Object.defineProperty(process, name, real))
}
