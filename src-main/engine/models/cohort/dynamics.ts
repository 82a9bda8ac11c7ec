/** Equation (1) on the natural scale, for starting values, tables and simulation. The likelihood has its own. */

/** N at the start of each year and after the last, from N in the first. */
export function runForward(initial: number, catches: number[], z: number[], catchTiming: number): number[] {
  const numbers = [initial]
  catches.forEach((taken, t) =>
    numbers.push(numbers[t] * Math.exp(-z[t]) - taken * Math.exp(-(1 - catchTiming) * z[t])),
  )
  return numbers
}

/** The same, from the survivors after the last year. */
export function runBackward(
  survivors: number,
  catches: number[],
  z: number[],
  catchTiming: number,
): number[] {
  const numbers = new Array<number>(catches.length + 1).fill(survivors)
  for (let t = catches.length - 1; t >= 0; t--) {
    numbers[t] = numbers[t + 1] * Math.exp(z[t]) + catches[t] * Math.exp(catchTiming * z[t])
  }
  return numbers
}
