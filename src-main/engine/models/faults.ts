/** Ways in which real data depart from any model that Taufit fits, laid over a simulated data set. */
import { extent } from '@shared/numbers'
import type { ByTruthKey, Truth } from '@shared/settings/study'
import type { Cell, Stock } from '@shared/stock/stock'
import type { RandomStream } from '../numerics/random'

export type Faults = Pick<ByTruthKey, 'qDrift' | 'qWalk' | 'catchError' | 'underReporting' | 'available'>

/** The faults to add to simulated data. Null if the truth has none. */
export function faultsOf(truth: Truth): Faults | null {
  // Only data from a fit are thinned here, since the other generators leave their own gaps.
  const faults: Faults = { ...truth, available: truth.kind === 'fit' ? truth.available : 1 }
  const { qDrift, qWalk, catchError, underReporting, available = 1 } = faults
  return available < 1 || [qDrift, qWalk, catchError, underReporting].some(Boolean) ? faults : null
}

/** Each but `index` makes a draw whatever the faults, so scenarios share them. */
interface Distortion {
  catch(value: number, year: number): number
  keepsIndex(): boolean
  index(value: number, survey: number, year: number): number
}

/** The years are those of the catch. A survey may see `laterYears` more. */
export function distortionOf(
  { qDrift = 0, qWalk = 0, catchError = 0, underReporting = 0, available = 1 }: Faults,
  { firstYear, yearCount, surveys }: { firstYear: number; yearCount: number; surveys: unknown[] },
  random: RandomStream,
  laterYears = 1,
): Distortion {
  const logQ = surveys.map(() => {
    let walk = 0
    return Array.from({ length: yearCount + laterYears }, (_, elapsed) => {
      if (elapsed > 0) walk += qWalk * random.normal()
      return walk + qDrift * (elapsed - yearCount / 2)
    })
  })
  // A share that went unreported in every year would only rescale the stock, and leave τ as it is.
  const reported = (year: number): number => (year - firstYear >= yearCount / 2 ? 1 - underReporting : 1)
  return {
    catch: (value, year) => value * reported(year) * Math.exp(catchError * random.normal()),
    keepsIndex: () => random.uniform() < available,
    index: (value, survey, year) => value * Math.exp(logQ[survey][year - firstYear]),
  }
}

export function stockWithFaults(stock: Stock, faults: Faults, random: RandomStream): Stock {
  const yearsOf = (cells: Cell[]): [number, number] => extent(cells.map(({ year }) => year))
  const [firstYear, lastYear] = yearsOf(stock.catch.cells)
  const laterYears = Math.max(yearsOf(stock.surveys.flatMap(({ cells }) => cells))[1] - lastYear, 0)
  const axes = { firstYear, yearCount: lastYear - firstYear + 1, surveys: stock.surveys }
  const distort = distortionOf(faults, axes, random, laterYears)
  const changed = (cells: Cell[], change: (value: number, year: number) => number | null): Cell[] =>
    cells.map((cell) => (cell.value ? { ...cell, value: change(cell.value, cell.year) } : cell))
  return {
    ...stock,
    catch: { ...stock.catch, cells: changed(stock.catch.cells, (value, year) => distort.catch(value, year)) },
    surveys: stock.surveys.map((survey, at) => ({
      ...survey,
      cells: changed(survey.cells, (value, year) =>
        distort.keepsIndex() ? distort.index(value, at, year) : null,
      ),
    })),
  }
}
