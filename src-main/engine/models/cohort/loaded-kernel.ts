import { yearVariable, type Design } from './design'
import type { Kernel } from './wasm'
import { passIntegers, passVector } from '../../laplace/kernel-pool'
import type { LaplaceProblem, ParameterMap, SearchHints } from '../../laplace/problem'
import { yearlyShift } from './estimates'
import { CohortHints } from './search/hints'
import { hasLinearProfile, takesShortCuts } from './search/short-cuts'

/** A design loaded into a kernel, with views of the arrays that the two share. */
export class LoadedKernel implements LaplaceProblem {
  readonly hints: SearchHints
  readonly randomEffectCount: number
  readonly values: Float64Array
  readonly jointGradient: Float64Array
  readonly laplaceGradient: Float64Array
  readonly unusedStep: Float64Array
  /** By index. A simulation overwrites them to refit the same model to new data. */
  readonly logIndices: Float64Array
  /** By index: the mean less the log index. */
  readonly residuals: Float64Array
  readonly seedDamping: Float64Array
  readonly seedGradient: Float64Array
  readonly seedStep: Float64Array
  /** By variable: the bounds of the kernel's own outer search. */
  readonly lower: Float64Array
  readonly upper: Float64Array
  readonly counts = { evaluations: 0, gradients: 0 }

  constructor(
    readonly kernel: Kernel,
    readonly design: Design,
    readonly map: ParameterMap,
  ) {
    const { at, chains, surveys, data, model } = design
    const integers = (list: number[]): number => passIntegers(kernel, list)
    const vector = (list: ArrayLike<number>): number => passVector(kernel, list)

    kernel.reset()
    const values = kernel.defineVariables(
      integers(map.slotOf),
      integers(design.blocks.map(({ first }) => first)),
    )
    const kappa = model.catchTiming
    const [gamma, delta] = model.anchor === 'survivors' ? [kappa, 1 - kappa] : [kappa - 1, -kappa]
    kernel.defineCohorts(
      integers(chains.anchor),
      integers(chains.source),
      vector(chains.signedCatch),
      vector(chains.knownMortality),
      gamma,
      delta,
      Number(takesShortCuts(design)),
    )
    const logIndices = vector(surveys.logIndex)
    const residuals = kernel.defineSurveys(
      integers(surveys.firstIndex),
      integers(surveys.firstGroup),
      integers(surveys.firstLogQ),
      integers(surveys.groupStart),
      integers(surveys.groupEnd),
      integers(surveys.node),
      vector(surveys.weight),
      integers(surveys.logQ),
      logIndices,
    )
    const integratedSlotOf = integers(
      map.slotOf.map((slot) => (slot >= 0 && map.integrated[slot] ? slot : -1)),
    )
    kernel.defineModel(vector(effectColumns(design)), integratedSlotOf)
    const bounds = [kernel.newVector(at.count), kernel.newVector(at.count)]
    kernel.defineClimb(bounds[0], bounds[1])
    if (hasLinearProfile(design, map)) kernel.defineProfile(integratedSlotOf)
    const scratch = [kernel.newVector(at.count), kernel.newVector(at.count), kernel.newVector(at.count)]

    // Memory moves when it grows, so these views come after the last allocation.
    const view = (address: number, length = at.count): Float64Array =>
      new Float64Array(kernel.memory.buffer, address, length)
    this.values = view(values)
    this.jointGradient = view(kernel.jointGradient())
    this.laplaceGradient = view(kernel.laplaceGradient())
    this.logIndices = view(logIndices, design.indices.length)
    this.residuals = view(residuals, design.indices.length)
    this.unusedStep = view(kernel.unusedStep())
    this.seedDamping = view(scratch[0])
    this.seedGradient = view(scratch[1])
    this.seedStep = view(scratch[2])
    this.lower = view(bounds[0])
    this.upper = view(bounds[1])
    this.randomEffectCount = data.yearCount
    this.hints = new CohortHints(design, map, this.values)
  }

  /** The values that get standard errors. For a year that is its whole shift in mortality, ε + M + Σβx, not ε alone. */
  reportedValues(): Float64Array {
    const reported = this.values.slice()
    reported.set(yearlyShift(this.design, reported))
    return reported
  }
}

/** How M and each β enter each year, then two empty columns that the kernel uses for τ² and ρ. */
function effectColumns(design: Design): number[] {
  const { yearCount, firstYear, covariates } = design.data
  const columns = new Array<number>((covariates.length + 3) * yearCount).fill(0).fill(1, 0, yearCount)
  covariates.forEach(({ values }, k) => {
    values.forEach((value, offset) => {
      columns[(k + 1) * yearCount + yearVariable(design, firstYear + offset)] = value
    })
  })
  return columns
}
