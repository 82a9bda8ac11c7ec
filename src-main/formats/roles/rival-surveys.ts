/** A stock has many surveys, so two files are rivals only if they give the same one. */
import type { Survey } from '@shared/stock/stock'
import { isOld, isVariantOf, standardness } from '../folders/name-families'
import { quoted, type ReadLog } from '../read-log'
import {
  DISTANCE,
  exclude,
  flagFor,
  holdsSurveys,
  idOf,
  inRole,
  keepHighest,
  peek,
  type RoleAssignment,
} from './assignment'
import { describeSurveys, valuesKey } from './compare'

const surveysOf = (part: RoleAssignment): Survey[] => peek(part).contents.surveys ?? []
const isTuning = ({ source }: RoleAssignment): boolean => source.part.format === 'lowestoft-tuning'

/** The name of a survey that both give, with different values. */
function clash(a: RoleAssignment, b: RoleAssignment): string | undefined {
  const valuesOf = ({ cells }: Survey): string =>
    cells.map(({ year, age, value }) => [year, age, value]).join()
  return surveysOf(a).find((one) =>
    surveysOf(b).some((other) => other.name === one.name && valuesOf(other) !== valuesOf(one)),
  )?.name
}

/** Whether it gives again, perhaps revised, what `base` gives. */
function repeats(part: RoleAssignment, base: RoleAssignment): boolean {
  if (part.source.part.file === base.source.part.file) return false
  const isOldCopy = [
    [part, base],
    [base, part],
  ].some(([a, b]) => isOld(a.source.part) && isVariantOf(a.source.part, b.source.part))
  const areKin =
    isVariantOf(part.source.part, base.source.part) || isVariantOf(base.source.part, part.source.part)
  if (
    !areKin &&
    !(isTuning(part) && isTuning(base)) &&
    standardness(part.source.part, 'survey') + standardness(base.source.part, 'survey') < 3
  )
    return false
  if (peek(part).problems.length + peek(base).problems.length > 0)
    return isOldCopy || (areKin && isTuning(part) && (isTuning(base) || !!base.source.faults))
  const [own, other] = [surveysOf(part), surveysOf(base)]
  if (own.some(({ name }) => other.some((survey) => survey.name === name))) return true
  const years = new Set(other.flatMap(({ cells }) => cells.map(({ year }) => year)))
  const cells = own.flatMap((survey) => survey.cells)
  return isOldCopy && 2 * cells.filter(({ year }) => years.has(year)).length > cells.length
}

function isBetter(a: RoleAssignment, b: RoleAssignment): boolean {
  const isAdded = (a.distance === DISTANCE.added) !== (b.distance === DISTANCE.added)
  const byName = [
    ({ distance = DISTANCE.home }: RoleAssignment): number => -distance,
    ({ source }: RoleAssignment): number => Number(!isOld(source.part)),
    ({ source }: RoleAssignment): number => standardness(source.part, 'survey'),
    (one: RoleAssignment): number => Number(!isVariantOf(one.source.part, (one === a ? b : a).source.part)),
  ]
  if (a.isChosen || b.isChosen) return !b.isChosen
  const best = keepHighest([a, b], [({ isListed = false }) => Number(isListed), ...(isAdded ? [] : byName)])
  return best.length === 1 && best[0] === a
}

export function chooseSurveys(all: RoleAssignment[], log: ReadLog): void {
  const isNear = ({ distance = DISTANCE.home }: RoleAssignment): boolean => distance < DISTANCE.apart
  if (all.some(holdsSurveys) || inRole(all, 'survey').some((part) => isNear(part) && !part.isChosen)) {
    for (const part of inRole(all, 'survey').filter((one) => !isNear(one) && !one.isKept))
      exclude(part, "It is in another folder than the stock's own surveys.")
  }
  const open = inRole(all, 'survey')
  const isFree = ({ isChosen, isKept }: RoleAssignment): boolean => !isChosen && !isKept
  const outdone = open.map((part) => ({
    part,
    by: open.find(
      (other) =>
        other !== part && !(part.isKept && other.isKept) && isBetter(other, part) && repeats(part, other),
    ),
  }))
  for (const { part, by } of outdone)
    if (by) exclude(part, `${idOf(by)} gives the same surveys, and is used in its place.`)

  const tunings = inRole(all, 'survey').filter((part) => isTuning(part) && isFree(part))
  if (tunings.length < 2) return
  const distinct = [...Map.groupBy(tunings, valuesKey).values()].map(([first]) => first)
  const rivals = distinct.filter((one) => distinct.some((other) => other !== one && clash(one, other)))
  if (rivals.length === 0) return
  askWhichSurveys(rivals, log)
  for (const part of tunings.filter((one) => rivals.some((rival) => valuesKey(rival) === valuesKey(one))))
    exclude(part, 'It is one of several files that give the same surveys.')
}

function askWhichSurveys(rivals: RoleAssignment[], log: ReadLog): void {
  const ids = rivals.map(idOf)
  const [{ source }] = rivals
  const name =
    rivals
      .slice(1)
      .map((other) => clash(rivals[0], other))
      .find(Boolean) ?? ''
  const answers = [
    ...rivals
      .slice(0, 30)
      .map((rival) => ({
        label: `Use ${idOf(rival)}`,
        detail: describeSurveys(rival),
        part: idOf(rival),
        value: 'survey',
      })),
    { label: 'Use all, as different surveys', parts: ids, value: 'survey' },
  ]
  const cause = `${ids.length} files give the same surveys, such as ${quoted(name)}, with other values: ${ids.slice(0, 30).join(', ')}.`
  log.ask(
    { code: 'ambiguous-role', place: source.place, cause, remedy: 'Choose the files to use.' },
    { part: ids[0], key: 'role', answers, flag: flagFor('survey') },
  )
}
