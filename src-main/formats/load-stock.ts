import { sum } from '@shared/statistics'
import { isBiologyRole } from '@shared/stock/biology'
import { setTooLarge, tooManyInFolder } from '@shared/stock/file-limits'
import type { LoadChoices, LoadOutcome, Part, SourceFile } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import { summariseTable } from '@shared/stock/summary'
import { expandArchives } from './archive/expand'
import { assembleStock } from './assembly/assemble'
import { refuseRole, type PartContents, type ReadContext, type ReadPart, type Source } from './source'
import { warnOfImplausibleData } from './assembly/plausibility'
import { searchFolders } from './folders/search'
import { Shelf } from './folders/shelf'
import { refuseFromPrefixes } from './early-refusal'
import { readBiology } from './read-biology'
import { counted, quoted, ReadLog } from './read-log'
import { assignRoles } from './roles/assign-roles'
import { findSurveyName } from './timing'

/**
 * Reads a set of files as one stock. Bad input is never thrown: every problem is in the outcome. `earlier` are the
 * parts of the stored version, if this reads one again.
 */
export async function loadStock(
  given: SourceFile[],
  choices: LoadChoices,
  earlier: Part[] = [],
): Promise<LoadOutcome> {
  const tooMany = tooManyInFolder(given.length)
  if (tooMany) return refusal(tooMany)
  const files = await expandArchives(given)
  const used = earlier.filter(({ role }) => role !== 'ignore')
  const read = (some: SourceFile[]): Promise<LoadOutcome> => readFiles(some, choices, used)
  return (await refuseFromPrefixes(files, read)) ?? read(files)
}

const refusal = (problem: Problem): LoadOutcome => ({
  parts: [],
  stock: null,
  problems: [problem],
  notices: [],
})

async function readFiles(files: SourceFile[], choices: LoadChoices, earlier: Part[]): Promise<LoadOutcome> {
  const log = new ReadLog()
  const shelf = await Shelf.of(
    distinctFiles(files, log),
    choices,
    earlier.map(({ id }) => id),
    log,
  )
  if (!choices.onlyChosen) await searchFolders(shelf, earlier, log)
  const assignments = shelf.all
  assignRoles(assignments, choices, log)
  const names = new Set(
    assignments.flatMap(({ source, proposal }) => (proposal?.role === 'ignore' ? [] : source.part.file)),
  )
  const used = files.filter(({ name }) => names.has(name))
  const tooLarge = setTooLarge(names.size, sum(used.map(({ bytes }) => bytes.length)))
  if (tooLarge) return refusal(tooLarge)

  const isTimedByUser = (survey: string): boolean =>
    Object.keys(choices.timing ?? {}).some((name) => findSurveyName(name, [survey]) !== undefined)
  const read = assignments.map((assignment): ReadPart => {
    const { source, proposal, isChosen, isRival, fleet } = assignment
    const { role, reason, rank } = proposal ?? { role: 'ignore', reason: '', rank: 0 }
    const context = { id: source.part.id, role, choices: assignment.choices, log, isTimedByUser }
    const contents = readPart(source, context)
    const layout = source.layout?.(assignment.choices.layout)
    const part: Part = {
      ...source.part,
      role,
      reason,
      layout,
      summary: summarise(contents),
      ...(isRival && { isRival }),
    }
    return { part, contents, isChosen, rank, fleet }
  })
  const stock = assembleStock(read, choices, log)
  if (stock && log.problemCount === 0) warnOfImplausibleData(stock, log)
  const { problems, notices } = log
  return {
    parts: read.map(({ part }) => part),
    stock: problems.length === 0 ? stock : null,
    problems,
    notices,
  }
}

function readPart(source: Source, context: ReadContext): PartContents {
  const { role } = context
  if (role === 'ignore') return {}
  if (isBiologyRole(role)) return { biology: [readBiology(role, context, source.read)] }
  if (role === 'biology') {
    const biology = source.readBiology?.(context) ?? []
    return biology.length > 0
      ? { biology }
      : refuseRole(context, source.place, 'a table with no column headed for weights or maturity')
  }
  const contents = source.read(context)
  return role === 'catch' || role === 'mortality'
    ? { biology: source.readBiology?.(context), ...contents }
    : contents
}

/**
 * Keeps one file of each name, since parts and places are identified by it. Different files of one name are
 * refused.
 */
function distinctFiles(files: SourceFile[], log: ReadLog): SourceFile[] {
  return [...Map.groupBy(files, ({ name }) => name).values()].map(([first, ...others]) => {
    if (others.some(({ bytes }) => Buffer.compare(bytes, first.bytes) !== 0)) {
      const cause = `Two different files are named ${quoted(first.name)}.`
      log.refuse({
        code: 'duplicate-file',
        place: { file: first.name },
        cause,
        remedy: 'Rename one of them.',
      })
    }
    return first
  })
}

function summarise({
  catch: catches,
  surveys = [],
  mortality: ownMortality,
  biology,
  covariates,
  timings,
}: PartContents): string | undefined {
  const mortality = ownMortality ?? biology?.at(0)?.values
  if (timings) return counted(timings.length, 'timing')
  if (covariates) return counted(covariates.series.length, 'covariate')
  if (typeof mortality === 'number' && !catches) return `${mortality} for all years and ages`
  const known = typeof mortality === 'object' ? mortality : undefined
  const repeated = known && 'over' in known && (ownMortality ?? !catches) ? known : undefined
  const tables = catches ? [catches] : known ? ['over' in known ? known.table : known] : surveys
  const aged = tables.flatMap(({ cells, axis }) => cells.filter(({ age }) => axis === 'age' && age >= 0))
  const { firstYear, lastYear } = summariseTable({ cells: tables.flatMap(({ cells }) => cells) })
  const { firstAge, lastAge } = summariseTable({ cells: aged })
  if (firstYear === null) return undefined
  const range = (first: number | null, last: number | null): string => [...new Set([first, last])].join('-')
  return [
    repeated?.over === 'years' ? 'all years' : range(firstYear, lastYear),
    firstAge === null ? '' : `${firstAge === lastAge ? 'age' : 'ages'} ${range(firstAge, lastAge)}`,
    tables[0].axis === 'cohort' ? 'by cohort' : '',
    surveys.length > (catches ? 0 : 1) ? counted(surveys.length, 'survey') : '',
  ]
    .filter(Boolean)
    .join(', ')
}
