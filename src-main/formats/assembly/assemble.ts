import type { LoadChoices } from '@shared/stock/loading'
import { placeOf, type AgeTable, type Covariates, type Stock } from '@shared/stock/stock'
import { quoted, type ReadLog } from '../read-log'
import { isFewEnough } from '../size-limits'
import type { PartContents, ReadPart } from '../source'
import { sumCatches } from '../fleets/sum-parts'
import { addBiology, warnOfBiology } from './biology'
import { addConfigurations, configurationsOf } from './configurations'
import { markDisguises, nameDisguises } from './disguises'
import { applyEdits } from './edits'
import { leaveOutSurveys } from './left-out'
import { repeatOver } from './repeat'
import { addSavedFit } from './saved-fit'
import { defaultName } from './stock-name'
import { applyTimings, gatherSurveys, timingsFromTables } from './surveys'

/** Joins what the parts hold, and applies the user's settings and edits. Null if there is no catch. */
export function assembleStock(parts: ReadPart[], choices: LoadChoices, log: ReadLog): Stock | null {
  const allPartsRead = log.problemCount === 0
  // Separate tables are put first, so that they override those inside a whole stock's file.
  const contents = parts
    .toSorted((a, b) => Number(a.part.role === 'stock') - Number(b.part.role === 'stock'))
    .map((each) => each.contents)
  const fleets = sumCatches(parts, log)
  const surveys = gatherSurveys(parts, log)
  applyTimings(surveys, timingsFromTables(contents), choices, allPartsRead, log)
  if (choices.mortality !== undefined && !(choices.mortality >= 0)) {
    const cause = `Natural mortality is given as ${choices.mortality}.`
    log.refuse({ code: 'negative-mortality', cause, remedy: 'Give a number of 0 or more.' })
  }
  const main = contents.find((each) => each.catch) ?? {}
  const { catch: catches, plusGroup, title, meanFAges, unsupported } = main
  if (!catches || !allPartsRead) {
    if (log.problemCount === 0) {
      const place = parts.map(({ part }) => ({ file: part.file })).at(0)
      log.refuse({
        code: 'no-catch',
        place,
        cause: 'No catch was read.',
        remedy: 'Give catches by year and age.',
      })
    }
    return null
  }

  checkCatch(catches, log)
  const mortality = choices.mortality ?? mortalityIn(contents)
  const stock: Stock = {
    name: choices.name?.trim() || (main.name ?? defaultName(catches, title)),
    simulated: false,
    catch: catches,
    surveys,
    mortality: typeof mortality === 'object' ? repeatOver(mortality, catches) : (mortality ?? null),
    covariates: joinCovariates(
      contents.flatMap(({ covariates }) => covariates ?? []),
      log,
    ),
    plusGroup: choices.plusGroup ?? plusGroup ?? (catches.axis === 'cohort' ? 'none' : 'oldest'),
    ...(meanFAges && { meanFAges }),
    ...(unsupported && { unsupported }),
  }
  addBiology(stock, parts, log)
  applyEdits(stock, choices.edits ?? [], log)
  warnOfBiology(stock, log)
  markDisguises(stock, choices, log)
  leaveOutSurveys(surveys, choices, log)
  addSavedFit(stock, main.savedFit, log)
  if (log.problems.length === 0) addConfigurations(stock, configurationsOf(parts), log)
  nameDisguises(stock, fleets, choices, log)
  return stock
}

/** A table of its own overrides one that comes with the catch. */
function mortalityIn(contents: PartContents[]): PartContents['mortality'] {
  const given = contents.filter(({ mortality }) => mortality !== undefined)
  return (given.find((each) => !each.catch) ?? given.at(0))?.mortality
}

function checkCatch(table: AgeTable, log: ReadLog): void {
  const { cells, plusAge, axis, source } = table
  if (!cells.some(({ value }) => value !== null && value >= 0)) {
    log.refuse({
      code: 'no-catch',
      place: source,
      cause: 'Every catch is missing.',
      remedy: 'Give catches by year and age; write 0 where there was none.',
    })
  }
  const odd = cells.find(({ age }) => axis === 'age' && (age < 0 || age > (plusAge ?? Infinity)))
  if (!odd) return
  log.refuse({
    code: 'bad-label',
    place: placeOf(table, odd),
    cause:
      odd.age < 0
        ? `${odd.age} is not an age.`
        : `The catch has age ${odd.age}, although ${plusAge ?? ''}+ is a plus group.`,
    remedy: 'Give the catch by age, with one plus group for all years as its oldest age.',
  })
}

function joinCovariates(tables: Covariates[], log: ReadLog): Covariates | null {
  const series = tables.flatMap((table, at) =>
    // The result names only the first file as its source, so lines and columns from the others are dropped.
    table.series.map(({ name, values }) => ({
      name,
      values: at === 0 ? values : values.map(({ year, value }) => ({ year, value })),
    })),
  )
  if (tables.length === 0) return null
  const [{ source }] = tables
  isFewEnough('covariates', series.length, source, log)
  for (const [name, same] of Map.groupBy(series, (each) => each.name)) {
    const cause = `${same.length} covariates are named ${quoted(name)}.`
    if (same.length > 1)
      log.refuse({ code: 'duplicate-covariate', place: source, cause, remedy: 'Rename or remove one.' })
  }
  return series.length > 0 ? { source, series } : null
}
