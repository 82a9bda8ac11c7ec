/** A fault in weights or maturity must not stop the cohort model, so each table is read with a log of its own. */
import type { BiologyRole } from '@shared/stock/biology'
import { ReadLog } from './read-log'
import type { BiologyReading, PartContents, ReadContext } from './source'

export function readBiology(
  role: BiologyRole,
  context: ReadContext,
  read: (context: ReadContext) => PartContents,
): BiologyReading {
  const log = new ReadLog()
  const { byAge, byFleet } = read({ ...context, role, log })
  const { notices, problems } = log
  return { role, values: problems.length === 0 ? byAge : undefined, byFleet, problems, notices }
}
