/** Decides which surveys to leave out: those that the user has excluded, and those that copy another. */
import { isOptional, LEFT_OUT_AS_COPY, LEFT_OUT_BY_CHOICE, type LoadChoices } from '@shared/stock/loading'
import { placeOf, type Cell, type Survey } from '@shared/stock/stock'
import { counted, quoted, type ReadLog } from '../read-log'
import { countDiffering, repeatedCells, seriesOf, type IndexSeries } from './same-series'

/** A partial copy needs this many years of its own to estimate its catchability and noise. */
const MIN_OWN_YEARS = 3

interface Candidate {
  survey: Survey
  series: IndexSeries
}

export function leaveOutSurveys(surveys: Survey[], { leaveOut, keep }: LoadChoices, log: ReadLog): void {
  for (const survey of surveys) {
    if (keep?.includes(survey.name) && isOptional(survey)) delete survey.leftOut
    if (leaveOut?.includes(survey.name)) survey.leftOut ??= LEFT_OUT_BY_CHOICE
  }
  // Of two surveys that match, the one with more values counts as the original; on a tie, the earlier.
  const candidates = surveys
    .filter(({ biomass, leftOut }) => !biomass && leftOut === undefined)
    .map((survey) => ({ survey, series: seriesOf(survey) }))
    .sort((a, b) => b.series.size - a.series.size)
  candidates.forEach(({ survey, series }, at) => {
    for (const original of candidates.slice(0, at)) {
      if (survey.leftOut !== undefined || original.survey.leftOut !== undefined) continue
      const repeated = repeatedCells(series, original.series)
      if (repeated.length === 0) continue
      if (!keep?.includes(survey.name)) dropCopy({ survey, series }, original, repeated, log)
      else {
        const message = `Survey ${quoted(survey.name)} repeats ${quoted(original.survey.name)}, and is fitted as you chose. If they are one survey, leave one out: counted twice, its noise looks like variation in mortality.`
        log.warn('survey-copy-kept', message, survey.source)
      }
    }
  })
}

/** Leaves a copied survey out. If it has enough years of its own, blanks only the repeated values. */
function dropCopy({ survey, series }: Candidate, of: Candidate, repeated: Cell[], log: ReadLog): void {
  const original = of.survey
  const differing = countDiffering(series, of.series)
  const extent =
    differing === 0
      ? counted(repeated.length, 'value')
      : `${repeated.length - differing} of the ${repeated.length} values that they share`
  const ifRevised = differing === 0 ? '' : ' If its values are the newer ones, leave out the other instead.'
  const isRepeated = new Set(repeated)
  for (const [key, { cell }] of series) if (isRepeated.has(cell)) series.delete(key)
  const isWhole = new Set([...series.values()].map(({ cell }) => cell.year)).size < MIN_OWN_YEARS
  let outcome = `Those are left out, and its other ${series.size} are fitted.`
  if (isWhole) {
    survey.leftOut = LEFT_OUT_AS_COPY + quoted(original.name)
    outcome = `It is left out${series.size > 0 ? `, with ${counted(series.size, 'value')} of its own` : ''}.`
    if (original.timing === null && survey.timing !== null) {
      original.timing = survey.timing
      outcome += ' Its timing is used for the other.'
    }
  } else {
    for (const cell of repeated) Object.assign(cell, { written: cell.written ?? cell.value, value: null })
  }
  log.notices.push({
    code: 'survey-copied',
    severity: 'warning',
    message: `Survey ${quoted(survey.name)} repeats ${quoted(original.name)} in ${extent}, apart from units and rounding. ${outcome}${ifRevised} If it is a survey of its own, choose to fit it whole.`,
    flag: '--keep-survey SURVEY',
    place: survey.source,
    cells: repeated.map((cell) => ({
      table: 'survey',
      survey: survey.name,
      year: cell.year,
      age: cell.age,
      place: placeOf(survey, cell),
    })),
  })
}
