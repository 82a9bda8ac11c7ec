/** The numbers and strings of R's three encodings: XDR, native binary and ASCII. No read goes past the end. */
import { damaged } from './faults'

export const NA_INTEGER = -(2 ** 31)

export type Element = 'integer' | 'double' | 'byte'

export interface Stream {
  position: number
  readonly remaining: number
  /** The fewest bytes that one takes. */
  sizeOf: (element: Element) => number
  integer: () => number
  /** NA is NaN. */
  double: () => number
  string: (length: number) => Uint8Array
  skip: (element: Element, count: number) => void
}

const SIZES: Record<Element, number> = { integer: 4, double: 8, byte: 1 }

export class BinaryStream implements Stream {
  private readonly view: DataView

  constructor(
    private readonly bytes: Uint8Array,
    public position: number,
    private readonly isLittleEndian: boolean,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  }

  get remaining(): number {
    return this.bytes.length - this.position
  }

  sizeOf(element: Element): number {
    return SIZES[element]
  }

  private advance(size: number): number {
    if (size < 0 || size > this.remaining) throw damaged()
    this.position += size
    return this.position - size
  }

  integer(): number {
    return this.view.getInt32(this.advance(4), this.isLittleEndian)
  }

  double(): number {
    return this.view.getFloat64(this.advance(8), this.isLittleEndian)
  }

  string(length: number): Uint8Array {
    return this.bytes.subarray(this.advance(length), this.position)
  }

  skip(element: Element, count: number): void {
    this.advance(SIZES[element] * count)
  }
}

const SPACE = 32
const MAX_NUMERAL_LENGTH = 128
const SPECIAL_DOUBLES = new Map(Object.entries({ NA: NaN, NaN: NaN, Inf: Infinity, '-Inf': -Infinity }))
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', v: '\v', b: '\b', r: '\r', f: '\f', a: '\x07' }))

/** As C's "%a" writes it, which R uses for `ascii = NA`. */
function parseHexadecimal(word: string): number {
  const match = /^(-?)0x([\da-f]+)\.?([\da-f]*)p([-+]?\d+)$/.exec(word)
  if (!match) return NaN
  const [, sign, whole, fraction, exponent] = match
  return (sign ? -1 : 1) * (parseInt(whole + fraction, 16) / 16 ** fraction.length) * 2 ** Number(exponent)
}

/** Every value is one word, since a string's spaces are escaped. */
export class AsciiStream implements Stream {
  private readonly bytes: Buffer

  constructor(
    bytes: Uint8Array,
    public position: number,
  ) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  }

  get remaining(): number {
    return this.bytes.length - this.position
  }

  sizeOf(): number {
    return 2
  }

  /** Passes the next word, and returns where it starts. A line end follows each, so one without is cut short. */
  private advance(): number {
    const { bytes } = this
    let at = this.position
    while (at < bytes.length && bytes[at] <= SPACE) at++
    const start = at
    while (at < bytes.length && bytes[at] > SPACE) at++
    if (at >= bytes.length) throw damaged()
    this.position = at
    return start
  }

  private numeral(): string {
    const start = this.advance()
    if (this.position - start > MAX_NUMERAL_LENGTH) throw damaged()
    return this.bytes.toString('latin1', start, this.position)
  }

  integer(): number {
    const word = this.numeral()
    if (word === 'NA') return NA_INTEGER
    if (!/^-?\d{1,10}$/.test(word)) throw damaged()
    return Number(word) | 0
  }

  double(): number {
    const word = this.numeral()
    const special = SPECIAL_DOUBLES.get(word)
    if (special !== undefined) return special
    const value = word.includes('x') ? parseHexadecimal(word) : Number(word)
    if (Number.isNaN(value)) throw damaged()
    return value
  }

  string(length: number): Uint8Array {
    if (length === 0) return new Uint8Array()
    const text = this.bytes
      .toString('latin1', this.advance(), this.position)
      .replace(/\\([0-7]{1,3}|.)/g, (_, code: string) =>
        /[0-7]/.test(code) ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES.get(code) ?? code),
      )
    if (text.length !== length) throw damaged()
    return Buffer.from(text, 'latin1')
  }

  skip(_element: Element, count: number): void {
    for (let done = 0; done < count; done++) this.advance()
  }
}
