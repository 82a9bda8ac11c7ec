/** A stock has many surveys, so two files are rivals only if they give the same one. */
import { listedBriefly } from '@shared/numbers'
import type { Survey } from '@shared/stock/stock'
import {
  haveOneName,
  isCompanionOf,
  isDerived,
  isEditionOf,
  isOld,
  isVariantOf,
  standardness,
} from '../folders/name-families'
import { quoted, type ReadLog } from '../read-log'
import {
  DISTANCE,
  exclude,
  flagFor,
  holdsSurveys,
  idOf,
  inRole,
  isTuning,
  keepHighest,
  peek,
  shortIds,
  type RoleAssignment,
} from './assignment'
import { describeSurveys, valuesKey } from './compare'
import { isFound, warnOfLaterYears } from './doubtful-parts'

const surveysOf = (part: RoleAssignment): Survey[] => peek(part).contents.surveys ?? []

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
  const [a, b] = [part.source.part, base.source.part]
  if (a.file === b.file && a.sheet === b.sheet) return false
  const areKin = isVariantOf(a, b) || isVariantOf(b, a) || (isOld(a) !== isOld(b) && haveOneName(a, b))
  const isOldCopy = isOld(a) !== isOld(b) && (areKin || (isOld(a) && isTuning(base)))
  const isCopy = isOldCopy || isCompanionOf(a, b) || (isDerived(a) && !isDerived(b))
  const areEditions = isEditionOf(a, b) || isEditionOf(b, a)
  const areTuning = isTuning(part) && isTuning(base)
  const areStandard = standardness(a, 'survey') > 0 && standardness(b, 'survey') > 0
  if (!isCopy && !areKin && !areTuning && !areStandard) return false
  // A file with faults cannot be compared, so only the names tell.
  if (peek(part).problems.length + peek(base).problems.length > 0)
    return isOldCopy || (areKin && isTuning(part) && (areTuning || !!base.source.faults))
  const [own, other] = [surveysOf(part), surveysOf(base)]
  if (own.some(({ name }) => other.some((survey) => survey.name === name))) return true
  // An "old" survey in other years is a series of its own.
  return isMostlyWithin(own, other) && (isCopy || (areEditions && isMostlyWithin(other, own)))
}

function isMostlyWithin(own: Survey[], other: Survey[]): boolean {
  const years = new Set(other.flatMap(({ cells }) => cells.map(({ year }) => year)))
  const cells = own.flatMap((survey) => survey.cells)
  return 2 * cells.filter(({ year }) => years.has(year)).length > cells.length
}

function isBetter(a: RoleAssignment, b: RoleAssignment): boolean {
  const isAdded = (a.distance === DISTANCE.added) !== (b.distance === DISTANCE.added)
  const byName = [
    ({ distance = DISTANCE.home }: RoleAssignment): number => -distance,
    ({ source }: RoleAssignment): number => Number(!isOld(source.part) && !isDerived(source.part)),
    ({ source }: RoleAssignment): number => standardness(source.part, 'survey'),
    (one: RoleAssignment): number => Number(!isVariantOf(one.source.part, (one === a ? b : a).source.part)),
  ]
  if (a.isChosen || b.isChosen) return !b.isChosen
  const best = keepHighest([a, b], [({ isListed = false }) => Number(isListed), ...(isAdded ? [] : byName)])
  return best.length === 1 && best[0] === a
}

/** A tuning file or a whole stock gives all the surveys, so those in other folders are its sources or other trials. */
export function dropDistantSurveys(all: RoleAssignment[]): void {
  const surveys = inRole(all, 'survey')
  const own = surveys.filter(({ isChosen }) => !isChosen)
  const distanceOf = ({ distance = DISTANCE.home }: RoleAssignment): number => distance
  const hasAll =
    all.some(holdsSurveys) || own.some((part) => isTuning(part) && distanceOf(part) === DISTANCE.home)
  const hasSome = own.some((part) => distanceOf(part) < DISTANCE.apart)
  const limit = hasAll ? DISTANCE.beside : hasSome ? DISTANCE.apart : Infinity
  for (const part of surveys.filter((one) => distanceOf(one) >= limit && !one.isKept && !one.isListed))
    exclude(part, "It is in another folder than the stock's own surveys.")
}

/** In a folder that has other surveys, a column of names is too little to join them on. */
export function dropWeakSurveys(all: RoleAssignment[], log: ReadLog): void {
  const surveys = inRole(all, 'survey')
  const firm = [...surveys.filter(({ proposal }) => !proposal?.isWeak), ...all.filter(holdsSurveys)]
  const weak = surveys.filter(
    (part) =>
      part.proposal?.isWeak &&
      !part.isKept &&
      isFound(part) &&
      firm.every(({ source }) => source.part.file !== part.source.part.file),
  )
  if (firm.length === 0 || weak.length === 0) return
  for (const part of weak) exclude(part, 'It has a column of names, but nothing says that they are surveys.')
  const message = `Set aside, since only a column of names suggests surveys: ${listedBriefly(weak.map(idOf))}. If a table does hold surveys, give it that role.`
  log.warn('table-set-aside', message, weak[0].source.place, flagFor('survey'))
}

export function chooseSurveys(all: RoleAssignment[], log: ReadLog): void {
  const open = inRole(all, 'survey')
  const isFree = ({ isChosen, isKept }: RoleAssignment): boolean => !isChosen && !isKept
  const outdone = open.map((part) => ({
    part,
    by: open.find(
      (other) =>
        other !== part && !(part.isKept && other.isKept) && isBetter(other, part) && repeats(part, other),
    ),
  }))
  for (const { part, by } of outdone) {
    if (!by) continue
    if (!isDerived(part.source.part)) warnOfLaterYears([by], [part], log)
    exclude(part, `${idOf(by)} gives the same surveys, and is used in its place.`)
  }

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
  const [ids, names] = [rivals.map(idOf), shortIds(rivals)]
  const [{ source }] = rivals
  const name =
    rivals
      .slice(1)
      .map((other) => clash(rivals[0], other))
      .find(Boolean) ?? ''
  const answers = [
    ...rivals.slice(0, 30).map((rival, at) => ({
      label: `Use ${names[at]}`,
      detail: describeSurveys(rival),
      part: idOf(rival),
      value: 'survey',
    })),
    { label: 'Use all, as different surveys', parts: ids, value: 'survey' },
  ]
  const cause = `${ids.length} files give the same surveys, such as ${quoted(name)}, with other values: ${listedBriefly(names)}.`
  log.ask(
    { code: 'ambiguous-role', place: source.place, cause, remedy: 'Choose the files to use.' },
    { part: ids[0], key: 'role', answers, flag: flagFor('survey') },
  )
}
