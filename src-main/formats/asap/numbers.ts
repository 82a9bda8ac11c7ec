import { InputError } from '@shared/stock/messages'
import { contentLines, splitFreeFormat, integersOn } from '../lowestoft/lines'
import { placeIn, type Field, type Sheet } from '../sheet'
import type { ReadNumber } from '../text/number-reader'

/** ASAP3 ends its numbers with this one, to show that none was lost or added. */
export const CHECK_VALUE = '-23456'

const HEAD_LINES = 100

/** ASAP3 opens with comments, then six whole numbers of which the second is a year. */
export function isAsap(lines: string[]): boolean {
  const head = lines.slice(0, HEAD_LINES).map((line) => line.slice(0, 200))
  const opening = contentLines(splitFreeFormat(head, false))
    .slice(0, 6)
    .map((line) => integersOn(line, 1)?.[0])
  const counts = opening.filter((value) => value !== undefined).length
  const isNamed = head.slice(0, 5).some((line) => /^\s*#.*\bASAP/i.test(line))

  return isNamed
    ? counts >= Math.min(opening.length, 4)
    : counts === 6 && (opening[1] ?? 0) > 1000 && (opening[0] ?? 0) < 1000
}

export interface AsapNumber extends Field {
  value: number | null
}

/** The value as it counts in a sum: 0 if it is missing or negative. */
export const amount = ({ value }: AsapNumber): number => Math.max(value ?? 0, 0)

/** An ASAP3 file's numbers, whose order alone gives their meaning. Throws an InputError if they run out. */
export class NumberStream {
  private at = 0
  /** The first row that ended in the middle of a line. A number too many or too few is most likely there. */
  private slip: { field: Field; what: string; width: number } | undefined

  constructor(
    private readonly sheet: Sheet,
    private readonly fields: Field[],
    private readonly read: ReadNumber,
  ) {}

  take(count: number, what: string): AsapNumber[] {
    return this.fieldsOf(count, what).map((field) => ({ ...field, value: this.read(field) }))
  }

  /** Takes fields without reading them, so that a fault in one is not yet reported. */
  fieldsOf(count: number, what: string): Field[] {
    this.skip(count, what)
    return this.fields.slice(this.at - count, this.at)
  }

  skip(count: number, what: string): void {
    if (this.at + count > this.fields.length) {
      const place = placeIn(this.sheet, { line: this.fields.at(-1)?.line })
      const remedy = 'It may be cut short: copy or export it again.'
      throw new InputError({ code: 'truncated', place, cause: `The file ends inside ${what}.`, remedy })
    }
    const first = this.fields[this.at]
    this.at += count
    if (count > 0 && this.fields.at(this.at)?.line === this.fields[this.at - 1].line) {
      this.slip ??= { field: first, what, width: count }
    }
  }

  matrix(rows: number, width: number, what: string): AsapNumber[][] {
    return Array.from({ length: rows }, () => this.take(width, what))
  }

  /** Reads the next number, which must be a whole one from `min` to `max`. */
  count(what: string, min: number, max: number): number {
    const [entry] = this.take(1, what)
    return this.whole(entry, what, min, max)
  }

  whole(entry: AsapNumber, what: string, min: number, max: number): number {
    const { value } = entry
    if (value !== null && Number.isInteger(value) && value >= min && value <= max) return value
    throw this.outOfStep(
      entry,
      `This should be ${what}, ${min === max ? min : `from ${min} to the limit of ${max}`}, but is ${value ?? 'no number'}.`,
    )
  }

  private outOfStep(field: Field, cause: string): InputError {
    const { slip, sheet } = this
    return new InputError({
      code: 'asap-out-of-step',
      place: placeIn(sheet, slip?.field ?? field),
      cause: slip
        ? `This row of ${slip.what} should have ${slip.width} numbers, and all that follows is out of step.`
        : cause,
      remedy: 'Look for a number too many or too few, here or above.',
    })
  }
}
