import { Vector } from '../../../numerics/banded/arrays'

const STEP_BYTES: usize = 12
const FOUR_BYTES: usize = 24
const FIRST_CAPACITY: usize = 1024 * STEP_BYTES

/** A growing list of places, each in bytes from the start of its vector. */
class Places {
  start: usize = heap.alloc(FIRST_CAPACITY)
  bytes: usize = 0
  private capacity: usize = FIRST_CAPACITY

  push(index: i32): void {
    if (this.bytes == this.capacity) {
      this.capacity *= 2
      this.start = heap.realloc(this.start, this.capacity)
    }
    store<i32>(this.start + this.bytes, index << 3)
    this.bytes += 4
  }

  pop(): i32 {
    this.bytes -= 4
    return load<i32>(this.start + this.bytes) >> 3
  }
}

/**
 * A list of steps target[i] += left[j] × right[k]. Sparse algebra is written out as one once, when a model is loaded.
 * Running it is then one long loop, where nested short ones would spend their time on indices and wrong guesses.
 */
export class Products {
  count: i32 = 0
  /** i, j and k for each step. */
  private steps: Places = new Places()

  add(i: i32, j: i32, k: i32): void {
    this.steps.push(i)
    this.steps.push(j)
    this.steps.push(k)
    this.count++
  }

  /** Takes back the last step, and gives its i. */
  pop(): i32 {
    this.count--
    this.steps.pop()
    this.steps.pop()
    return this.steps.pop()
  }

  /** Takes the first `count` steps. */
  run(target: Vector, left: Vector, right: Vector, count: i32): void {
    const end = this.steps.start + usize(count) * STEP_BYTES
    for (let step = this.steps.start; step < end; step += STEP_BYTES) {
      const product = load<f64>(at(left, load<u32>(step, 4))) * load<f64>(at(right, load<u32>(step, 8)))
      increase(at(target, load<u32>(step)), product)
    }
  }

  /** The same steps, differentiated in reverse: carries the target's adjoint to those of the factors. */
  runBack(
    targetAdjoint: Vector,
    left: Vector,
    leftAdjoint: Vector,
    right: Vector,
    rightAdjoint: Vector,
    count: i32,
  ): void {
    for (let first = this.steps.start, step = first + usize(count) * STEP_BYTES; step > first;) {
      step -= STEP_BYTES
      const adjoint = load<f64>(at(targetAdjoint, load<u32>(step)))
      const j = load<u32>(step, 4)
      const k = load<u32>(step, 8)
      increase(at(leftAdjoint, j), adjoint * load<f64>(at(right, k)))
      increase(at(rightAdjoint, k), adjoint * load<f64>(at(left, j)))
    }
  }
}

/**
 * The same where the target is neither factor, so that the steps may come in any order. Four in a row that share their
 * j, and whose k counts up, are kept as one, which halves the places that are read.
 */
export class UnorderedProducts {
  private singles: Products = new Products()
  /** Four i, their j and the first k. */
  private fours: Places = new Places()
  /** How many of the last singles could begin a four, and the j and k that would carry it on. */
  private streak: i32 = 0
  private nextLeft: i32 = -1
  private nextRight: i32 = -1

  add(i: i32, j: i32, k: i32): void {
    this.streak = j == this.nextLeft && k == this.nextRight ? this.streak + 1 : 1
    this.nextLeft = j
    this.nextRight = k + 1
    if (this.streak < 4) {
      this.singles.add(i, j, k)
      return
    }
    const third = this.singles.pop()
    const second = this.singles.pop()
    this.fours.push(this.singles.pop())
    this.fours.push(second)
    this.fours.push(third)
    this.fours.push(i)
    this.fours.push(j)
    this.fours.push(k - 3)
    this.streak = 0
  }

  run(target: Vector, left: Vector, right: Vector): void {
    for (let four = this.fours.start, end = four + this.fours.bytes; four < end; four += FOUR_BYTES) {
      const scale = load<f64>(at(left, load<u32>(four, 16)))
      const k = at(right, load<u32>(four, 20))
      increase(at(target, load<u32>(four)), scale * load<f64>(k))
      increase(at(target, load<u32>(four, 4)), scale * load<f64>(k, 8))
      increase(at(target, load<u32>(four, 8)), scale * load<f64>(k, 16))
      increase(at(target, load<u32>(four, 12)), scale * load<f64>(k, 24))
    }
    this.singles.run(target, left, right, this.singles.count)
  }

  runBack(
    targetAdjoint: Vector,
    left: Vector,
    leftAdjoint: Vector,
    right: Vector,
    rightAdjoint: Vector,
  ): void {
    for (let four = this.fours.start, end = four + this.fours.bytes; four < end; four += FOUR_BYTES) {
      const first = pairOf(targetAdjoint, four)
      const second = pairOf(targetAdjoint, four + 8)
      const j = load<u32>(four, 16)
      const k = load<u32>(four, 20)
      const sums = f64x2.add(
        f64x2.mul(first, v128.load(at(right, k))),
        f64x2.mul(second, v128.load(at(right, k), 16)),
      )
      increase(at(leftAdjoint, j), f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1))
      const scale = v128.load_splat<f64>(at(left, j))
      const place = at(rightAdjoint, k)
      v128.store(place, f64x2.add(v128.load(place), f64x2.mul(scale, first)))
      v128.store(place, f64x2.add(v128.load(place, 16), f64x2.mul(scale, second)), 16)
    }
    this.singles.runBack(targetAdjoint, left, leftAdjoint, right, rightAdjoint, this.singles.count)
  }
}

function at(x: Vector, bytes: u32): usize {
  return changetype<usize>(x) + bytes
}

/** The entries of x at the two places that are listed from this address on. */
function pairOf(x: Vector, places: usize): v128 {
  return v128.load64_lane(at(x, load<u32>(places, 4)), v128.load64_zero(at(x, load<u32>(places))), 1)
}

function increase(place: usize, amount: f64): void {
  store<f64>(place, load<f64>(place) + amount)
}
