/** Puts a choice between stocks to the user. */
import { counted } from '@shared/numbers'
import type { Answer } from '@shared/stock/messages'
import { stemOf } from '../file-names'
import type { ReadLog } from '../read-log'
import { inRole, isIndex, peek, type RoleAssignment } from '../roles/assignment'
import { describeCatch, valuesKey } from '../roles/compare'
import { bestCatches } from '../roles/ranking'
import { isWhole, surveysIn, type Candidate } from './candidates'
import { areOfOneStock, stockFolderOf } from './places'

/** Identical stocks are one: the first, or a saved fit, which has its settings too. */
export function withoutCopies(candidates: Candidate[]): Candidate[] {
  if (candidates.length < 2) return candidates
  const keyOf = ({ leads, members }: Candidate): string => {
    const tables = [...leads, ...surveysIn(members), ...inRole(members, 'mortality')]
    return leads.length === 0 ? members[0].source.part.id : tables.map(valuesKey).sort().join()
  }
  const isFit = (one: Candidate): boolean => isWhole(one) && !!peek(one.leads[0]).contents.savedFit
  return [...Map.groupBy(candidates, keyOf).values()].map((same) => same.find(isFit) ?? same[0])
}

/** The parts whose role, once chosen, picks this stock. */
function handlesOf(candidate: Candidate, isCatchChosen: boolean): Pick<Answer, 'parts' | 'value'> {
  const { leads, members } = candidate
  const ids = (parts: RoleAssignment[]): string[] => parts.map(({ source }) => source.part.id)
  if (isWhole(candidate)) return { parts: ids(leads), value: 'stock' }
  if (isCatchChosen) return { parts: ids(surveysIn(members).slice(0, 1)), value: 'survey' }
  const index = members.filter(isIndex)
  if (index.length === 1 || leads.length === 0) return { parts: ids(index.slice(0, 1)), value: 'stock' }
  const catches = bestCatches(leads, members)
  // Where its own catch is still in question, choosing one here would drop the others unasked.
  return catches
    ? { parts: ids(catches), value: 'catch' }
    : { parts: ids(surveysIn(members).slice(0, 1)), value: 'survey' }
}

function describe({ leads, members }: Candidate): string {
  const lead = bestCatches(leads, members)?.at(0) ?? leads.at(0)
  const names = [...leads, ...surveysIn(members)].flatMap((part) => peek(part).contents.surveys ?? [])
  const count = new Set(names.map(({ name }) => name)).size
  return [lead && describeCatch(lead), count === 0 ? 'no survey beside it' : counted(count, 'survey')]
    .filter(Boolean)
    .join(', ')
}

/** Each by the part of its path and name that tells it from the others. */
function namesOf(candidates: Candidate[]): string[] {
  const distinct = (names: string[]): boolean => new Set(names).size === names.length && !names.includes('')
  const shared = candidates[0].folder.stock.findIndex(
    (name, at) => !candidates.every(({ folder }) => folder.stock[at] === name),
  )
  const inOneFolder = (one: Candidate): boolean =>
    candidates.some((other) => other !== one && other.folder === one.folder)
  const byStock = candidates.map((one) =>
    [
      ...one.folder.stock.slice(shared < 0 ? candidates[0].folder.stock.length : shared),
      inOneFolder(one) ? one.tag : '',
    ]
      .map((name) => (/\.zip$/i.test(name) ? stemOf(name) : name))
      .join(' ')
      .trim(),
  )
  return distinct(byStock)
    ? byStock
    : candidates.map(({ leads, members }) => (leads.at(0) ?? members[0]).source.part.id)
}

export function askWhichStock(
  candidates: Candidate[],
  isSelfContained: (candidate: Candidate) => boolean,
  isCatchChosen: boolean,
  log: ReadLog,
): void {
  const names = namesOf(candidates)
  const areStocks = candidates.every(({ isComplete }) => isComplete)
  const answers = candidates.map((one, at): Answer => {
    const isAlone = !candidates.some((other) => other !== one && areOfOneStock(other.folder, one.folder))
    const folder = areStocks && isAlone && isSelfContained(one) ? stockFolderOf(one.folder) : undefined
    const stock = areStocks ? { name: names[at], folder } : undefined
    return { label: names[at], detail: describe(one), ...handlesOf(one, isCatchChosen), stock }
  })
  const mayBeAreas =
    (candidates.every(({ folder }) => folder === candidates[0].folder) ||
      (areStocks && candidates.every(({ members }) => surveysIn(members).length === 0))) &&
    answers.every(({ value }) => value === 'catch')
  if (mayBeAreas) {
    const parts = answers.flatMap((answer) => answer.parts ?? [])
    answers.push({ label: 'Sum them, as areas of one stock', parts, value: 'catch' })
  }
  const cause = areStocks
    ? `The files hold ${candidates.length} stocks.`
    : `The catch could be in ${candidates.length} places, and not all have a survey.`
  log.ask(
    { code: 'several-stocks', cause, remedy: 'Choose one.' },
    { part: answers[0].parts?.[0] ?? '', key: 'role', answers, flag: '--catch FILE' },
  )
}
