import { extent } from '@shared/numbers'
import type { Stock } from '@shared/stock/stock'
import { RuleLog } from '../rule-log'
import type { AssessmentModel } from '../assessment'
import type { Assessment } from './data/rules'
import { catchWeightGrid } from './data/tables'

export function forecastInputs(
  stock: Stock,
  data: Assessment,
): ReturnType<AssessmentModel['forecastInputs']> {
  const { years, ages, structure, whyNoSsb, stockWeight, maturity, fBeforeSpawning, mBeforeSpawning } = data
  const [catches] = data.fleets
  const catchWeight = catchWeightGrid(stock, data, new RuleLog())
  return {
    years,
    ages,
    lastCatchYear: extent(catches.observations.map(({ year }) => year))[1],
    meanFAges: structure.meanFAges,
    plusGroup: catches.plusGroup,
    biology: {
      ...(stockWeight && { stockWeight }),
      ...(catchWeight && { catchWeight }),
      ...(maturity && { maturity }),
      ...(fBeforeSpawning && { fBeforeSpawning }),
      ...(mBeforeSpawning && { mBeforeSpawning }),
    },
    ...(whyNoSsb !== undefined && { whyNoSsb }),
  }
}
