/**
 * What a SAM fit held fixed or tied with `map`. The map itself lies in an environment, which is never read. But it
 * shows in the estimates: a fixed value is not among those that were searched, and tied ones are one of them.
 */
import { counted } from '@shared/numbers'
import type { Unsupported } from '@shared/stock/stock'
import type { HeldValue } from '../source'
import { FixedValues, isKnownParameter, keyOf } from './sam-fixed'
import { isVector, membersOf, namesOf, numbersOf, type RValue } from './values'

export interface SamMap {
  /** By key of the configuration, the group that each of its groups is joined to. */
  ties: Map<string, number[]>
  held: HeldValue[]
  unsupported: Unsupported[]
}

/** SAM always maps these. They serve its forecasts, reference points and splines, and have no part in a plain fit. */
const ALWAYS_MAPPED = /^(logFScale|logScaleF|implicitFunctionDelta$|splinePenalty$)/

/** The values of a named vector, by their name. */
function byName(vector: RValue | undefined): Map<string, (number | null)[]> {
  const names = namesOf(vector)
  return Map.groupBy(numbersOf(vector), (_, at) => names[at])
}

export function samMap(fit: Map<string, RValue>): SamMap {
  const map: SamMap = { ties: new Map(), held: [], unsupported: [] }
  const report = membersOf(fit.get('sdrep'))
  const searched = byName(report.get('par.fixed') ?? membersOf(fit.get('opt')).get('par'))
  const random = byName(report.get('par.random'))
  if (searched.size === 0) return map
  const refuse = (what: string): void => void map.unsupported.push({ key: 'map', what })

  for (const [name, vector] of membersOf(fit.get('pl'))) {
    const free = searched.get(name) ?? random.get(name) ?? []
    if (!isVector(vector) || vector.length <= free.length || ALWAYS_MAPPED.test(name)) continue
    // Without the list of states, any other parameter could be one.
    if (random.size === 0 && !searched.has(name) && !isKnownParameter(name)) continue
    const values = numbersOf(vector).map((value) => value ?? NaN)
    const known = new Set(free)
    const fixed = new Map([...values.entries()].filter(([, value]) => !known.has(value)))
    if (fixed.size > 0) {
      const held = new FixedValues(fit, name, fixed).list()
      if (held) map.held.push(...held)
      else refuse(`${counted(fixed.size, 'fixed value')} of ${name}`)
    }
    if (values.length - fixed.size <= free.length) continue
    const key = keyOf(name)
    // Parameters that the likelihood lacks stay at their common start, and only look tied.
    if (key === undefined || known.size < free.length) refuse(`tied values of ${name}`)
    else
      map.ties.set(
        key,
        values.map((value, at) => (fixed.has(at) ? at : values.indexOf(value))),
      )
  }
  return map
}
