/** How far each survey's catchability, and the share of the catch that is reported, have wandered. */
import type { StateSpaceResult, YearEstimate } from '../../../../results/fit'
import { extent } from '../../../../numbers'
import { CATCH } from '../../../../settings/state-space/structure'
import { logAxis, section } from '../../../../views/nodes'
import type { Figure, Section, Table } from '../../../../views/tree'
import { bandCells, bandChart, bandColumns } from './bands'
import { fleetTitle } from './fleets'

/** Every axis spans at least this, so that a tiny drift looks tiny. */
const MIN_RANGE = [0.6, 1.6]

/** Those whose η is above its bound. */
function driftingFleets({ estimates }: StateSpaceResult): string[] {
  return estimates.flatMap(({ parameter, status, name = '' }) =>
    parameter === 'eta' && status !== 'at-bound' ? name : [],
  )
}

const clearsOne = ({ low, high }: YearEstimate): boolean => (low ?? 1) > 1 || (high ?? 1) < 1

/** Those whose band clears 1 in some year. */
export function clearlyDrifting({ drifts }: StateSpaceResult): string[] {
  return drifts.filter(({ years }) => years.some(clearsOne)).map(({ fleet }) => fleet)
}

function clarity(years: YearEstimate[]): string {
  if (clearsOne(years[years.length - 1])) return 'Clear'
  return years.some(clearsOne) ? 'Clear in earlier years' : 'Unclear'
}

function figures(result: StateSpaceResult): Figure[] {
  const { drifts } = result
  const drifting = driftingFleets(result)
  const limits = drifts.flatMap(({ years }) => years.flatMap(bandCells)).filter((value) => value !== null)
  const range = extent([...MIN_RANGE, ...limits.filter((value) => value > 0 && Number.isFinite(value))])
  return drifts.map(({ fleet, years }, position) => {
    const [title, meaning] =
      fleet === CATCH
        ? ['Catch: share reported', 'Below 1, more of the catch goes unreported than at first.']
        : [`${fleet}: catchability`, 'Above 1, the survey finds more of the stock than at first.']
    const chart = bandChart('Drift', years, logAxis(`Relative to ${years[0].year}`, range))
    return {
      kind: 'figure',
      id: `drift-${fleet === CATCH ? CATCH : position + Number(drifts[0].fleet !== CATCH)}`,
      title,
      caption: drifting.includes(fleet)
        ? meaning
        : 'No drift was found. Its η is at the bound, so the band is too narrow.',
      size: drifts.length === 1 ? 'wide' : drifts.length === 2 || drifts.length === 4 ? 'half' : 'small',
      chart: { ...chart, rules: [{ axis: 'y', value: 1 }] },
    }
  })
}

function summary(result: StateSpaceResult): Table {
  const drifting = driftingFleets(result)
  return {
    kind: 'table',
    id: 'drift',
    title: 'Drift from the first year to the last',
    caption:
      'The multiple by which a survey’s catchability, or the share of the catch that is reported, has changed, with 95% limits. It is clear where they exclude 1. Drift can also stand in for a slow change in mortality.',
    columns: [
      { title: 'Fleet', wraps: true },
      { title: 'Years' },
      ...bandColumns('Change', { decimals: 2 }),
      { title: 'Note' },
    ],
    rows: result.drifts.map(({ fleet, years }) => {
      const last = years[years.length - 1]
      const isFound = drifting.includes(fleet)
      const cells = bandCells(isFound ? last : { ...last, low: null, high: null })
      return [
        fleetTitle(fleet),
        `${years[0].year}–${last.year}`,
        ...cells,
        isFound ? clarity(years) : 'None found',
      ]
    }),
  }
}

function byYear({ drifts }: StateSpaceResult): Table {
  return {
    kind: 'table',
    id: 'drift-by-year',
    title: 'Drift by year',
    caption: 'Relative to each fleet’s first year, with pointwise 95% limits.',
    detail: true,
    columns: [{ title: 'Fleet' }, { title: 'Year' }, ...bandColumns('Drift', { decimals: 3 })],
    rows: drifts.flatMap(({ fleet, years }) =>
      years.map((one) => [fleetTitle(fleet), one.year, ...bandCells(one)]),
    ),
  }
}

export function driftSections(result: StateSpaceResult): Section[] {
  if (result.drifts.length === 0) return []
  return [section('drift', 'Drift in the data', [summary(result), ...figures(result), byYear(result)])]
}
