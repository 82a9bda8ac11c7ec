/** SAM's own results, from a fit that was saved in R, beside this fit's. */
import { fixed, listed } from '../../../../numbers'
import type { YearEstimate } from '../../../../results/fit'
import { fixedValueOf, listFixed } from '../../../../settings/options'
import type { SavedFit } from '../../../../stock/stock'
import { paragraph } from '../../../../views/nodes'
import type { Figure, Paragraph } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'
import { structureOrigin } from '../../structure-origin'

/** Two searches for one peak end this close, in the log-likelihood and as a share of SSB or F. */
const LOG_LIK_TOLERANCE = 0.005
const SERIES_TOLERANCE = 0.005
const MIN_SHOWN_GAP = 0.0001

interface Pair {
  figure: string
  noun: string
  ours: YearEstimate[]
  saved: SavedFit['ssb']
}

/** A mean F over other ages is another quantity, and is not compared. */
function pairsOf({ data, result }: StateSpaceFit): Pair[] {
  const { savedFit } = data.stock
  if (!savedFit) return []
  const hasSameAges = savedFit.meanFAges.join() === result.model.structure.meanFAges.join()
  return [
    { figure: 'ssb', noun: 'SSB', ours: result.ssb ?? [], saved: savedFit.ssb },
    { figure: 'mean-f', noun: 'mean F', ours: hasSameAges ? result.meanF : [], saved: savedFit.meanF },
  ].filter((pair) => Number.isFinite(largestGap(pair)))
}

/** As a share of SAM's value, over the years that both have. */
function largestGap({ ours, saved }: Pair): number {
  const byYear = new Map(ours.map(({ year, estimate }) => [year, estimate]))
  return Math.max(
    ...saved.flatMap(({ year, value }) => {
      const estimate = byYear.get(year)
      return estimate === undefined ? [] : Math.abs(estimate / value - 1)
    }),
  )
}

/** To two digits, so that "within" stays true. */
function roundedUp(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1)
  return Number((Math.ceil(value / unit - 1e-9) * unit).toPrecision(2))
}

export function withSavedSeries(fit: StateSpaceFit, figure: Figure): Figure {
  const pair = pairsOf(fit).find((each) => each.figure === figure.id)
  if (!pair) return figure
  const points = pair.saved.map(({ year, value }) => ({ x: year, y: value }))
  const series = { label: 'SAM’s saved fit', mark: 'rings', colour: 1, points } as const
  return { ...figure, chart: { ...figure.chart, series: [...figure.chart.series, series] } }
}

/** How this fit's model is not the one that SAM fitted. */
function departures(
  { data: { stock }, result }: StateSpaceFit,
  { file, fixed: held = [] }: SavedFit,
): string[] {
  const { model } = result
  const { deviations, estimateM, catchDrift, catchYearEffects, yearEffects, drift, structure } = model
  const isOn = (surveys: boolean | string[]): boolean =>
    Array.isArray(surveys) ? surveys.length > 0 : surveys
  const adds =
    deviations !== 'none' ||
    result.beta !== undefined ||
    [estimateM, catchDrift, catchYearEffects, yearEffects, drift].some(isOn)
  const own = listFixed(model.fix)
  const lacksHeld = held.some((one) => fixedValueOf(own, one) !== one.value)
  const fixesMore = own.some((one) => fixedValueOf(held, one) === undefined)
  const origin = structureOrigin(structure, stock)
  return [
    ...(adds ? ['adds to the assessment'] : []),
    ...(origin.kind === 'configuration' && origin.file === file ? [] : ['has another structure']),
    ...(structure.ignored?.length ? ['goes without some of what SAM used'] : []),
    ...(lacksHeld ? ['does not fix what SAM held fixed'] : []),
    ...(fixesMore || model.leaveOut?.length ? ['fixes or leaves out something'] : []),
  ]
}

export function agreementWithSaved(fit: StateSpaceFit): Paragraph[] {
  const { savedFit } = fit.data.stock
  const pairs = pairsOf(fit)
  if (!savedFit || pairs.length === 0) return []
  const within = (pair: Pair): string =>
    `${pair.noun} is within ${roundedUp(100 * Math.max(largestGap(pair), MIN_SHOWN_GAP))}%`
  const gaps = `In every year, ${listed(pairs.map(within))} of SAM’s.`
  const differences = departures(fit, savedFit)
  if (differences.length > 0)
    return [paragraph(`This fit ${listed(differences)}, so it need not agree with SAM’s saved fit. ${gaps}`)]
  const logLiks = `the log-likelihood is ${fixed(fit.result.logLik, 3)} here and ${fixed(savedFit.logLik, 3)} in SAM`
  const agrees =
    Math.abs(fit.result.logLik - savedFit.logLik) <= LOG_LIK_TOLERANCE &&
    pairs.every((pair) => largestGap(pair) <= SERIES_TOLERANCE)
  return [
    paragraph(
      agrees
        ? `This reproduces SAM’s saved fit: ${logLiks}. ${gaps}`
        : `This does not reproduce SAM’s saved fit: ${logLiks}. ${gaps} Check whether SAM converged, and what the notices say was left out here.`,
    ),
  ]
}
