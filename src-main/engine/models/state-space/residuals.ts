/** A fit's one-step-ahead and process residuals, by fleet, year and age. */
import type { ProcessResidual } from '@shared/results/checks'
import type { Node } from '../../laplace/graph/builder'
import type { LoadedGraph } from '../../laplace/graph/loaded-graph'
import { LinearisedGraph } from '../../laplace/graph/one-step'
import type { RandomStream } from '../../numerics/random'
import type { AssessmentResiduals } from '../assessment'
import type { Point } from '../interface'
import type { Design } from './design'

export function residualsAt(
  likelihood: LoadedGraph & { design: Design },
  mode: Point,
  random: RandomStream,
): AssessmentResiduals | null {
  const linearised = LinearisedGraph.at(likelihood, mode)
  if (!linearised) return null
  const { data, years, fleets, mortality } = likelihood.design
  const byNode = linearised.oneStepResiduals()
  const byState = linearised.processResiduals(random)

  const process: ProcessResidual[] = []
  const list = (state: Node | null, place: Omit<ProcessResidual, 'residual'>): void => {
    const residual = state ? byState.get(state.index) : undefined
    if (residual !== undefined) process.push({ ...place, residual })
  }
  for (const { t, logN, logF } of years) {
    const year = data.years[t]
    // The first year's numbers and F have no process, only a prior.
    for (const [a, age] of t === 0 ? [] : data.ages.entries()) {
      list(logN[a], { process: a === 0 ? 'recruitment' : 'survival', year, age })
      if (logF.indexOf(logF[a]) === a) list(logF[a], { process: 'fishing', year, age })
    }
    mortality.deviations[t].forEach((state, row, { length }) =>
      list(state, { process: 'mortality', year, age: length > 1 ? data.ages[mortality.varying[row]] : null }),
    )
    for (const { fleet, drift } of fleets)
      list(drift.get(year) ?? null, { process: 'drift', fleet: fleet.name, year, age: null })
  }
  const oneStep = fleets.flatMap(({ observations }) =>
    observations.map(({ residual }) => byNode.get(residual.index) ?? { residual: 0, isPredicted: false }),
  )
  return { oneStep, process }
}
