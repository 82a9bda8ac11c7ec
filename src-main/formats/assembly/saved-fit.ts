/** SAM's saved results are kept with a stock only while it holds the very data that SAM fitted. */
import { CATCH } from '@shared/settings/state-space/structure'
import { BIOLOGY_ROLES, TABLE_OF_ROLE } from '@shared/stock/biology'
import type { Stock } from '@shared/stock/stock'
import type { ReadLog } from '../read-log'
import type { KnownValues, PartContents } from '../source'

function valuesOf(table: KnownValues | null | undefined): unknown {
  return typeof table === 'object' && table !== null && 'cells' in table
    ? table.cells.map(({ year, age, value }) => [year, age, value])
    : (table ?? null)
}

/** Equal for equal values, whatever their names and places. */
export function fingerprintOf({
  catch: catches,
  plusGroup,
  surveys = [],
  mortality,
  biology = [],
}: PartContents): string {
  return JSON.stringify([
    valuesOf(catches),
    plusGroup,
    surveys.map((survey) => [survey.timing, survey.leftOut !== undefined, valuesOf(survey)]),
    valuesOf(mortality),
    BIOLOGY_ROLES.map((role) => valuesOf(biology.find((reading) => reading.role === role)?.values)),
  ])
}

export function addSavedFit(stock: Stock, saved: PartContents['savedFit'], log: ReadLog): void {
  if (!saved) return
  const biology = BIOLOGY_ROLES.map((role) => ({
    role,
    values: stock.biology?.[TABLE_OF_ROLE[role]],
    problems: [],
    notices: [],
  }))
  const { catch: catches, plusGroup, surveys } = stock
  const own = fingerprintOf({
    catch: catches,
    plusGroup,
    surveys,
    mortality: stock.mortality ?? undefined,
    biology,
  })
  if (own === saved.fingerprint) {
    const names = [CATCH, ...surveys.map(({ name }) => name)]
    const fixed = saved.held.map(({ fleet, ...one }) => ({
      ...one,
      ...(fleet !== undefined && { name: names[fleet] }),
    }))
    stock.savedFit = { ...saved.fit, ...(fixed.length > 0 && { fixed }) }
    return
  }
  const message =
    'The data are no longer those that SAM fitted, so its saved results are not drawn beside a fit.'
  log.inform('saved-fit-differs', message, { file: saved.fit.file })
}
