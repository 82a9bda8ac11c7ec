import { Vector } from '../../../numerics/banded/arrays'

const TERM_BYTES: usize = 12
const FIRST_CAPACITY: usize = 1024 * TERM_BYTES

/**
 * A list of steps target[i] += left[j] × right[k]. Sparse algebra is written out as one once, when a model is loaded.
 * Running it is then one long loop, where nested short ones would spend their time on indices and wrong guesses.
 */
export class Products {
  count: i32 = 0
  /** Each step's three places, in bytes from the start of their vectors. */
  private terms: usize = heap.alloc(FIRST_CAPACITY)
  private capacity: usize = FIRST_CAPACITY

  add(i: i32, j: i32, k: i32): void {
    const used = usize(this.count++) * TERM_BYTES
    if (used == this.capacity) {
      this.capacity *= 2
      this.terms = heap.realloc(this.terms, this.capacity)
    }
    store<i32>(this.terms + used, i << 3)
    store<i32>(this.terms + used, j << 3, 4)
    store<i32>(this.terms + used, k << 3, 8)
  }

  /** Takes the steps from `from` to just before `to`. */
  run(target: Vector, left: Vector, right: Vector, from: i32 = 0, to: i32 = this.count): void {
    const end = this.terms + usize(to) * TERM_BYTES
    for (let term = this.terms + usize(from) * TERM_BYTES; term < end; term += TERM_BYTES) {
      const product = load<f64>(at(left, load<u32>(term, 4))) * load<f64>(at(right, load<u32>(term, 8)))
      increase(at(target, load<u32>(term)), product)
    }
  }

  /** The first `count` steps, differentiated in reverse: carries the target's adjoint to those of the factors. */
  runBack(
    targetAdjoint: Vector,
    left: Vector,
    leftAdjoint: Vector,
    right: Vector,
    rightAdjoint: Vector,
    count: i32,
  ): void {
    for (let first = this.terms, term = first + usize(count) * TERM_BYTES; term > first;) {
      term -= TERM_BYTES
      const adjoint = load<f64>(at(targetAdjoint, load<u32>(term)))
      const j = load<u32>(term, 4)
      const k = load<u32>(term, 8)
      increase(at(leftAdjoint, j), adjoint * load<f64>(at(right, k)))
      increase(at(rightAdjoint, k), adjoint * load<f64>(at(left, j)))
    }
  }
}

function at(x: Vector, bytes: u32): usize {
  return changetype<usize>(x) + bytes
}

function increase(place: usize, amount: f64): void {
  store<f64>(place, load<f64>(place) + amount)
}
