/** ASAP3's maturity, weights and time of spawning. A fault in these stops only the state-space model. */
import type { BiologyRole } from '@shared/stock/biology'
import { readBiology } from '../read-biology'
import { quoted, type ReadLog } from '../read-log'
import { placeIn, sourceOf, type Field, type Sheet } from '../sheet'
import type { BiologyReading, ReadContext } from '../source'
import { parseNumeral } from '../text/numerals'
import { meanCatchWeights } from './catch'
import { cellsOf, type AsapData } from './layout'
import type { AsapNumber } from './numbers'

type Values = Omit<AsapNumber, 'text'>[][]

export function asapBiology(sheet: Sheet, data: AsapData, context: ReadContext): BiologyReading[] {
  const { maturity, fecundityOption, spawningTime, spawningWeights, catches } = data
  const refuse = (log: ReadLog, field: Field, what: string): Values => {
    log.refuse({
      code: 'bad-header',
      place: placeIn(sheet, field),
      cause: `This should be ${what}, but is ${quoted(field.text)}.`,
      remedy: 'Correct it.',
    })
    return []
  }
  const beforeSpawning = (log: ReadLog): Values => {
    const value = parseNumeral(spawningTime.text, 'point')
    return value !== null && value >= 0 && value <= 1
      ? maturity.map((row) => row.map(() => ({ ...spawningTime, value })))
      : refuse(log, spawningTime, 'the fraction of the year before spawning, from 0 to 1')
  }
  const pointer = 'the number of one of the weight matrices'
  const readers: [BiologyRole, (log: ReadLog) => Values][] = [
    ['stock-weights', (log) => spawningWeights.weights ?? refuse(log, spawningWeights.pointer, pointer)],
    [
      'catch-weights',
      (log) => {
        const unweighed = catches.find(({ weights }) => !weights)
        return unweighed ? refuse(log, unweighed.pointer, pointer) : meanCatchWeights(sheet, data)
      },
    ],
    ['maturity', () => maturity],
    ['f-before-spawning', beforeSpawning],
    ['m-before-spawning', beforeSpawning],
  ]
  const isFecundity = parseNumeral(fecundityOption.text, 'point') === 1
  if (isFecundity) {
    const message =
      'The fecundity option is on, so the table of maturity holds fecundity, and is not read. For the state-space model to give SSB, add a table of maturity.'
    context.log.inform('maturity-is-fecundity', message, placeIn(sheet, fecundityOption))
  }
  return readers
    .filter(([role]) => role !== 'maturity' || !isFecundity)
    .map(([role, read]) =>
      readBiology(role, context, ({ log }) => ({
        byAge: {
          source: sourceOf(sheet),
          axis: 'age',
          cells: cellsOf(read(log), data.firstYear),
          plusAge: null,
        },
      })),
    )
}
