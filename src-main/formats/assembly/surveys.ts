import type { LoadChoices } from '@shared/stock/loading'
import type { Survey } from '@shared/stock/stock'
import { quoted, quotedList, type ReadLog } from '../read-log'
import { isFewEnough } from '../size-limits'
import type { PartContents, ReadPart, SurveyTiming } from '../source'
import { checkTiming, findSurveyName } from '../timing'
import { findPlusGroupInName } from './plus-groups'

/** Collects the surveys of all parts and makes their names unique. One that is in two files must not count twice. */
export function gatherSurveys(parts: ReadPart[], log: ReadLog): Survey[] {
  const all = parts.flatMap((from) => from.contents.surveys?.map((survey) => ({ survey, from })) ?? [])
  if (all.length === 0 || !isFewEnough('surveys', all.length, all[all.length - 1].survey.source, log))
    return []
  const kept: typeof all = []
  const asked = new Set<ReadPart>()
  for (const { survey, from } of all) {
    const twin = kept.find((other) => other.from !== from && hasSameValues(other.survey, survey))
    if (twin) {
      const message = `Survey ${quoted(survey.name)} of ${from.part.id} has the same values as ${quoted(twin.survey.name)} of ${twin.from.part.id}.`
      log.inform('duplicate-survey', message, survey.source)
    }
    const namesake = kept.find((other) => other.survey.name === survey.name)
    if (namesake && namesake.from !== from) {
      if (hasSameValues(namesake.survey, survey)) {
        const message = `Survey ${quoted(survey.name)} is given twice, and is read once.`
        log.warn('survey-copied', message, survey.source)
        namesake.survey.timing ??= survey.timing
        continue
      }
      if (!from.isChosen && !asked.has(from)) askAboutNamesake(survey, from, namesake.from, log)
      asked.add(from)
    }
    let name = survey.name
    for (let count = 2; kept.some((other) => other.survey.name === name); count++)
      name = `${survey.name} (${count})`
    if (namesake) {
      const message = `Two surveys are named ${quoted(survey.name)}: the second is read as another survey, ${quoted(name)}.`
      log.warn('survey-renamed', message, survey.source)
    }
    kept.push({ survey: { ...survey, name }, from })
  }
  for (const { survey, from } of kept) {
    const { ownName = '', title = '', surveys = [] } = from.contents
    findPlusGroupInName(survey, surveys.length === 1 && !from.contents.catch ? [ownName, title] : [], log)
  }
  return kept.map(({ survey }) => survey)
}

function hasSameValues(a: Survey, b: Survey): boolean {
  return (
    a.cells.length === b.cells.length &&
    a.cells.every(
      ({ year, age, value }, at) =>
        year === b.cells[at].year && age === b.cells[at].age && value === b.cells[at].value,
    )
  )
}

function askAboutNamesake({ name, source }: Survey, { part }: ReadPart, first: ReadPart, log: ReadLog): void {
  const answers = [
    { label: `Set ${first.part.id} aside`, value: 'ignore', part: first.part.id },
    { label: `Set ${part.id} aside`, value: 'ignore' },
    { label: 'Use both, as different surveys', value: part.role },
  ]
  const cause = `Survey ${quoted(name)} is also in ${first.part.id}, with other values.`
  log.ask(
    { code: 'ambiguous-role', place: source, cause, remedy: 'Choose the files to use.' },
    { part: part.id, key: 'role', answers, flag: '--survey FILE' },
  )
}

/**
 * Collects the timings that tables give. One under a survey's original name follows the user's renaming of that
 * survey, unless the new name has a timing too.
 */
export function timingsFromTables(contents: PartContents[]): SurveyTiming[] {
  const tabled = contents.flatMap(({ timings }) => timings ?? [])
  const isFor = (name: string, { survey }: SurveyTiming): boolean =>
    findSurveyName(survey, [name]) !== undefined
  const renamed = contents.flatMap(({ ownName, surveys = [] }) =>
    ownName === undefined || tabled.some((timing) => isFor(surveys[0].name, timing))
      ? []
      : [{ ownName, name: surveys[0].name }],
  )
  return tabled.map((timing) => ({
    ...timing,
    survey: renamed.find(({ ownName }) => isFor(ownName, timing))?.name ?? timing.survey,
  }))
}

/**
 * Sets the surveys' timings from the tables and then from the user's choices, which win. An unknown name is
 * reported only if `allPartsRead`, since otherwise it may be that of a survey that failed to load.
 */
export function applyTimings(
  surveys: Survey[],
  tabled: SurveyTiming[],
  choices: LoadChoices,
  allPartsRead: boolean,
  log: ReadLog,
): void {
  const names = surveys.map(({ name }) => name)
  const find = (meant: string): Survey | undefined =>
    surveys.find(({ name }) => name === findSurveyName(meant, names))
  const timed = new Map<Survey, number>()
  for (const { survey: name, timing, place } of tabled) {
    const survey = find(name)
    if (!survey) {
      if (allPartsRead)
        log.warn('timing-unused', `There is a timing for ${quoted(name)}, but no such survey.`, place)
    } else if ((timed.get(survey) ?? timing) !== timing) {
      const cause = `Survey ${quoted(name)} is given two different timings.`
      log.refuse({ code: 'duplicate-timing', place, cause, remedy: 'Remove one of them.' })
    } else {
      if ((survey.timing ?? timing) !== timing) {
        log.warn(
          'timing-replaced',
          `The timing of ${quoted(name)} is taken as ${timing}, not its own file's ${survey.timing ?? ''}.`,
          place,
        )
      }
      timed.set(survey, timing)
    }
  }
  for (const [name, timing] of Object.entries(choices.timing ?? {})) {
    const survey = find(name)
    checkTiming(name, timing, survey?.source, log)
    if (survey) timed.set(survey, timing)
    else if (allPartsRead) {
      log.refuse({
        code: 'unknown-survey',
        cause: `A timing is given for ${quoted(name)}, but there is no such survey.`,
        remedy: names.length > 0 ? `The surveys are ${quotedList(names)}.` : 'The stock has no survey.',
      })
    }
  }
  for (const [survey, timing] of timed) {
    survey.timing = timing
    for (const cell of survey.cells) delete cell.timing
  }
}
