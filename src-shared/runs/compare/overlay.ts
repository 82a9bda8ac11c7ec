/** A line for each fit, in the same colour on every chart. */
import { listed } from '../../numbers'
import { PALETTES } from '../../views/chart/palette'
import type { ChartPoint, Series } from '../../views/tree'
import type { FitRun } from '../fit/schema'
import { fault } from '../fit/view/verdict'

const LEGEND_WIDTH = 28

export function nameRuns(runs: { id: number }[]): string {
  return `${runs.length > 1 ? 'runs' : 'run'} ${listed(runs.map(({ id }) => String(id)))}`
}

/** A run's name, with its stock's where that is needed to tell it from the others. */
export function nameAmong(runs: FitRun[], { name, data: { stock } }: FitRun): string {
  return runs.every(({ data }) => data.stock.name === stock.name) ? name : `${stock.name}: ${name}`
}

export function overlay(runs: FitRun[], pointsOf: (run: FitRun) => ChartPoint[]): Series[] {
  return runs
    .map((run, colour): Series => {
      const reason = fault(run.result)
      const letters = Array.from(nameAmong(runs, run))
      const name =
        letters.length > LEGEND_WIDTH ? `${letters.slice(0, LEGEND_WIDTH - 1).join('')}…` : letters.join('')
      const mark = colour < PALETTES.light.series.length ? 'line' : 'dashed'
      return {
        label: `${run.id}: ${name}${reason ? ` (${reason})` : ''}`,
        mark,
        colour,
        points: pointsOf(run),
      }
    })
    .filter(({ points }) => points.length > 0)
}
