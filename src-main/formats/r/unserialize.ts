/**
 * Reads R's serialisation, versions 2 and 3, as "R Internals" describes it. Functions, byte code, environments and
 * pointers are walked only to find where they end. Nothing is evaluated.
 */
import { isAscii } from 'node:buffer'
import { decodeText } from '@shared/stock/decode-text'
import { LIMITS } from '@shared/stock/limits'
import { InputError } from '@shared/stock/messages'
import { damaged, overLimit } from './faults'
import { AsciiStream, BinaryStream, NA_INTEGER, type Element, type Stream } from './streams'
import { isVector, itemsOf, numbersOf, type Attributes, type RValue, type Scalar } from './values'

const TYPE = {
  symbol: 1,
  pairlist: 2,
  closure: 3,
  environment: 4,
  promise: 5,
  call: 6,
  special: 7,
  builtin: 8,
  characters: 9,
  logical: 10,
  integer: 13,
  double: 14,
  complex: 15,
  string: 16,
  dots: 17,
  list: 19,
  expression: 20,
  byteCode: 21,
  pointer: 22,
  weakReference: 23,
  raw: 24,
  s4: 25,
  altrep: 238,
  pairlistWithAttributes: 239,
  callWithAttributes: 240,
  sharedCodeReference: 243,
  sharedCode: 244,
  persistent: 247,
  package: 248,
  namespace: 249,
  null: 254,
  reference: 255,
} as const
/** The base, empty and global environments, and the marks for an absent value. Nothing follows them. */
const SINGLETONS = new Set([241, 242, 250, 251, 252, 253])
const CELLS = new Set<number>([TYPE.pairlist, TYPE.closure, TYPE.promise, TYPE.call, TYPE.dots])
const CODE_WITH_ATTRIBUTES = new Set<number>([TYPE.pairlistWithAttributes, TYPE.callWithAttributes])
const CODE_CELLS = new Set<number>([TYPE.pairlist, TYPE.call, TYPE.sharedCode, ...CODE_WITH_ATTRIBUTES])

const HAS_ATTRIBUTES = 1 << 9
const HAS_TAG = 1 << 10
const IS_LATIN1 = 1 << 14
const IS_UTF8 = 1 << 15
/** No name, label or number is longer. */
const MAX_STRING_BYTES = 1000

const NO_ATTRIBUTES: Attributes = new Map()
const NULL: RValue = { type: 'null', attributes: NO_ATTRIBUTES }
const OTHER: RValue = { type: 'other', attributes: NO_ATTRIBUTES }

class Parser {
  /** How long the file must be, by the last length that was read. */
  statedSize = 0
  private readonly references: RValue[] = []
  /** The code page of strings that do not state their own. */
  private codePage: string | undefined
  private depth = 0
  private objects = 0
  private decoded = 0

  constructor(private readonly stream: Stream) {}

  root(): RValue {
    const { stream } = this
    const version = stream.integer()
    if (version !== 2 && version !== 3) throw unknownVersion(version)
    stream.skip('integer', 2)
    if (version === 3) {
      const encoding = String.fromCharCode(...stream.string(stream.integer()).subarray(0, 20))
      this.codePage = /^CP125\d$/.exec(encoding)?.[0]
    }
    return this.item()
  }

  private count(): void {
    if (++this.objects > LIMITS.rObjects)
      throw overLimit(`has more objects than the limit of ${LIMITS.rObjects}`)
  }

  private descend(): void {
    if (++this.depth > LIMITS.rNesting)
      throw overLimit(`has objects within each other more than the limit of ${LIMITS.rNesting} deep`)
  }

  private item(flags = this.stream.integer()): RValue {
    this.count()
    this.descend()
    const value = this.dispatch(flags)
    this.depth--
    return value
  }

  private dispatch(flags: number): RValue {
    const { stream, references } = this
    const type = flags & 0xff
    if (SINGLETONS.has(type)) return OTHER
    if (CELLS.has(type)) return this.cells(flags)
    switch (type) {
      case TYPE.null:
        return NULL
      case TYPE.reference: {
        const index = flags >>> 8 || stream.integer()
        if (index < 1 || index > references.length) throw damaged()
        return references[index - 1]
      }
      case TYPE.symbol: {
        const symbol: RValue = { type: 'symbol', name: this.string() ?? '', attributes: NO_ATTRIBUTES }
        references.push(symbol)
        return symbol
      }
      case TYPE.persistent:
      case TYPE.package:
      case TYPE.namespace:
        stream.integer()
        this.skipStrings(this.length())
        references.push(OTHER)
        return OTHER
      case TYPE.environment:
        stream.integer()
        references.push(OTHER)
        // Its parent, frame, hash table and attributes.
        for (let part = 0; part < 4; part++) this.item()
        return OTHER
      case TYPE.altrep:
        return this.altrep()
      default: {
        const value = this.content(type)
        return flags & HAS_ATTRIBUTES ? { ...value, attributes: this.attributes() } : value
      }
    }
  }

  private content(type: number): RValue {
    const { stream } = this
    switch (type) {
      case TYPE.logical:
      case TYPE.integer:
        return this.vector(type === TYPE.logical ? 'logical' : 'number', 'integer', () => {
          const value = stream.integer()
          return value === NA_INTEGER ? null : value
        })
      case TYPE.double:
        return this.vector('number', 'double', () => {
          const value = stream.double()
          return Number.isNaN(value) ? null : value
        })
      case TYPE.string:
        return this.vector('string', 'string', () => this.string())
      case TYPE.list:
      case TYPE.expression: {
        const items: RValue[] = []
        for (let left = this.length(); left > 0; left--) items.push(this.item())
        return type === TYPE.list ? { type: 'list', items, attributes: NO_ATTRIBUTES } : OTHER
      }
      case TYPE.s4:
        return { type: 's4', attributes: NO_ATTRIBUTES }
      default:
        this.skipContent(type)
        return OTHER
    }
  }

  private skipContent(type: number): void {
    const { stream } = this
    if (type === TYPE.complex) stream.skip('double', 2 * this.length('double'))
    else if (type === TYPE.raw) stream.skip('byte', this.length('byte'))
    else if (type === TYPE.special || type === TYPE.builtin) stream.string(stream.integer())
    else if (type === TYPE.characters) this.stringBytes()
    else if (type === TYPE.weakReference) this.references.push(OTHER)
    else if (type === TYPE.pointer) {
      this.references.push(OTHER)
      this.item()
      this.item()
    } else if (type === TYPE.byteCode) {
      stream.integer()
      this.skipByteCode()
    } else throw damaged()
  }

  /** No true length needs more bytes than remain. A string or an object takes at least an integer's. */
  private length(element: Element = 'integer'): number {
    const { stream } = this
    const short = stream.integer()
    const length = short === -1 ? stream.integer() * 2 ** 32 + (stream.integer() >>> 0) : short
    const size = length * stream.sizeOf(element)
    this.statedSize = stream.position + size
    if (length < 0 || size > stream.remaining) throw damaged()
    return length
  }

  /** Decoding is counted as it happens, since a compact sequence can be of any length in a few bytes. */
  private lazy(type: 'number' | 'logical' | 'string', length: number, decode: () => Scalar[]): RValue {
    const values = (): Scalar[] => {
      if ((this.decoded += length) > LIMITS.rValues)
        throw overLimit(`has more values in its tables than the limit of ${LIMITS.rValues}`)
      return decode()
    }
    return { type, length, values, attributes: NO_ATTRIBUTES }
  }

  private vector(
    type: 'number' | 'logical' | 'string',
    element: 'integer' | 'double' | 'string',
    next: () => Scalar,
  ): RValue {
    const { stream } = this
    const length = this.length(element === 'string' ? 'integer' : element)
    const start = stream.position
    if (element === 'string') this.skipStrings(length)
    else stream.skip(element, length)
    return this.lazy(type, length, () => {
      const resume = stream.position
      stream.position = start
      const values = Array.from({ length }, next)
      stream.position = resume
      return values
    })
  }

  private stringFlags(): number {
    const flags = this.stream.integer()
    if ((flags & 0xff) !== TYPE.characters) throw damaged()
    return flags
  }

  private stringBytes(): Uint8Array | null {
    const length = this.stream.integer()
    return length === -1 ? null : this.stream.string(length)
  }

  private skipStrings(count: number): void {
    for (let done = 0; done < count; done++) {
      this.stringFlags()
      this.stringBytes()
    }
  }

  private string(): string | null {
    const flags = this.stringFlags()
    const bytes = this.stringBytes()?.subarray(0, MAX_STRING_BYTES)
    if (!bytes) return null
    const encoding = flags & IS_UTF8 ? 'utf-8' : flags & IS_LATIN1 ? 'windows-1252' : this.codePage
    const text = isAscii(bytes)
      ? Buffer.from(bytes).toString('latin1')
      : encoding
        ? new TextDecoder(encoding).decode(bytes, { stream: true })
        : decodeText(bytes)
    return text.replace(/\p{Cc}+/gu, ' ').trim()
  }

  /** A chain of cells is read in a loop, so that its length does not count as nesting. */
  private cells(first: number): RValue {
    const [items, tags]: [RValue[], string[]] = [[], []]
    let flags = first
    for (; CELLS.has(flags & 0xff); flags = this.stream.integer()) {
      if (flags & HAS_ATTRIBUTES) this.item()
      const tag = flags & HAS_TAG ? this.item() : NULL
      tags.push(tag.type === 'symbol' ? tag.name : '')
      items.push(this.item())
    }
    this.item(flags)
    return (first & 0xff) === TYPE.pairlist
      ? { type: 'pairlist', items, tags, attributes: NO_ATTRIBUTES }
      : OTHER
  }

  private attributes(): Attributes {
    const list = this.item()
    return list.type === 'pairlist'
      ? new Map(list.tags.map((tag, at) => [tag, list.items[at]]))
      : NO_ATTRIBUTES
  }

  /** A vector that R keeps in another form. Only base R's forms can be read without running their package. */
  private altrep(): RValue {
    const kind = itemsOf(this.item()).at(0)
    const state = this.item()
    const attributes = this.attributes()
    const name = kind?.type === 'symbol' ? kind.name : ''
    const inner = itemsOf(state).at(0)
    if (inner && name.startsWith('wrap_')) return { ...inner, attributes }
    if (isVector(inner) && name === 'deferred_string') {
      const asText = (value: Scalar): Scalar =>
        typeof value === 'number' ? String(Number(value.toPrecision(15))) : value
      return { ...this.lazy('string', inner.length, () => inner.values().map(asText)), attributes }
    }
    if (name !== 'compact_intseq' && name !== 'compact_realseq') return { ...OTHER, attributes }
    const [length = NaN, start = NaN, step = NaN] = numbersOf(state).map((number) => number ?? NaN)
    if (!Number.isSafeInteger(length) || length < 0 || !Number.isFinite(start + step)) throw damaged()
    const decode = (): number[] => Array.from({ length }, (_, at) => start + at * step)
    return { ...this.lazy('number', length, decode), attributes }
  }

  private skipByteCode(): void {
    this.descend()
    this.item()
    for (let left = this.length(); left > 0; left--) {
      const type = this.stream.integer()
      if (type === TYPE.byteCode) this.skipByteCode()
      else this.skipCode(type)
    }
    this.depth--
  }

  /** Among byte code's constants, calls are written in a form of their own. */
  private skipCode(first: number): void {
    const { stream } = this
    this.descend()
    let type = first
    for (; CODE_CELLS.has(type); type = stream.integer()) {
      if (type === TYPE.sharedCode) {
        stream.integer()
        type = stream.integer()
      }
      if (CODE_WITH_ATTRIBUTES.has(type)) this.item()
      this.item()
      this.skipCode(stream.integer())
    }
    if (type === TYPE.sharedCodeReference) stream.integer()
    else this.item()
    this.depth--
  }
}

function unknownVersion(version: number): InputError {
  return new InputError({
    code: 'r-version',
    cause: `The file is in version ${version} of R's format, and Taufit reads versions 2 and 3.`,
    remedy: 'Load it in R, and save it again with version = 3.',
  })
}

export interface RFile {
  /** Whether `save` wrote it, so that `value` lists named objects. Otherwise `saveRDS` did. */
  isWorkspace: boolean
  value: RValue
}

function parserOf(bytes: Uint8Array): Parser {
  const head = String.fromCharCode(...bytes.subarray(0, 10))
  if (/^RD[ABX]1/.test(head)) throw unknownVersion(1)
  const match = /^(?:RD[ABX][23]\r?\n)?([ABX])\r?\n/.exec(head)
  if (!match) throw damaged()
  const [{ length }, encoding] = match
  const stream =
    encoding === 'A' ? new AsciiStream(bytes, length) : new BinaryStream(bytes, length, encoding === 'B')
  return new Parser(stream)
}

/** Reads an unpacked file. This, and decoding any of its vectors, may throw an InputError. */
export function unserialize(bytes: Uint8Array): RFile {
  return { isWorkspace: String.fromCharCode(bytes[0]) === 'R', value: parserOf(bytes).root() }
}

/** The least size of a file that starts with these bytes. So one huge vector is refused without being unpacked. */
export function statedSize(start: Uint8Array): number {
  const parser = parserOf(start)
  try {
    parser.root()
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  return Math.max(parser.statedSize, start.length)
}
