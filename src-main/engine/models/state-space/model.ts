/** The state-space model of one data set. docs/state-space.md has its equations. */
import type { StockSeries, WarningCode, YearMortality } from '@shared/results/fit'
import type { ModelChoices } from '@shared/settings/model'
import {
  chosenStructure,
  resolveAdditions,
  type StateSpaceChoices,
  type StateSpaceSettings,
} from '@shared/settings/state-space/settings'
import type { Stock } from '@shared/stock/stock'
import { LinearisedGraph } from '../../laplace/graph/one-step'
import { simulateGraph } from '../../laplace/graph/simulator'
import { graphKernels } from '../../laplace/graph/wasm'
import type { Optimisers } from '../../laplace/maximise'
import type { RandomStream } from '../../numerics/random'
import { ENGINE_VERSION, SHORT_CUTS_VERSION } from '../../version'
import type { AssessmentModel } from '../assessment'
import type {
  Advice,
  CatchBreaks,
  FitOutcome,
  Future,
  Model,
  ModelSeries,
  Observation,
  Optima,
  Parameter,
  Point,
  Simplification,
  Warnings,
} from '../interface'
import { ADVICE, simplifications } from './advice'
import { checkOptions, leaveOut } from './options'
import { applyDataRules, type Assessment } from './data/rules'
import { peel, withoutSurvey } from './data/subsets'
import { buildDesign, type Design } from './design'
import { forecastInputs } from './forecast-inputs'
import { StateSpaceLikelihood } from './likelihood'
import { futureOf } from './plan/outlook'
import { findOptima } from './search/optima'
import { carryOver, startOf } from './search/start'
import { mortalityByYear, seriesAt, steepestYears } from './series'
import { stateSpaceWarnings } from './warnings'

export class StateSpaceModel implements AssessmentModel {
  readonly design: Design
  readonly settings: StateSpaceSettings

  /** Throws an InputError if the stock cannot be fitted so. */
  constructor(
    private readonly stock: Stock,
    private readonly choices: StateSpaceChoices,
    /** Makes this the same model as `from`'s, of a part of its data or of a simulation of them. */
    private readonly derived?: { from: Design; data: Assessment },
    private readonly engineVersion = ENGINE_VERSION,
  ) {
    const takesShortCuts = engineVersion >= SHORT_CUTS_VERSION
    if (derived) {
      this.settings = derived.from.settings
      this.design = buildDesign(derived.data, this.settings, { allowsUnusedFixes: true, takesShortCuts })
      return
    }
    const data = applyDataRules(stock, chosenStructure(choices, stock))
    const { structure } = data
    const { fix, leaveOut: omissions, varyingAges = structure.ages } = choices
    this.settings = {
      family: 'state-space',
      ...resolveAdditions(choices),
      varyingAges,
      structure,
      ...(fix && { fix }),
      ...(omissions && { leaveOut: omissions }),
    }
    checkOptions(data, this.settings, stock)
    this.design = buildDesign(leaveOut(data, omissions), this.settings, { takesShortCuts })
  }

  get observationCount(): number {
    return this.design.fleets.reduce((count, { observations }) => count + observations.length, 0)
  }

  /** Year effects are only one of this model's rivals to τ, so they are not singled out. */
  readonly hasYearEffects = false

  get mortalityAges(): [number, number] {
    return this.settings.varyingAges
  }

  parameters(): Parameter[] {
    return this.design.parameters.map(({ upper, fixedAt, places, ...parameter }) => parameter)
  }

  withLikelihood<Result>(use: (likelihood: StateSpaceLikelihood) => Result): Result {
    return graphKernels.lend((kernel) => use(new StateSpaceLikelihood(kernel, this.design)))
  }

  withFit<Result>(
    optimisers: Optimisers,
    use: (likelihood: StateSpaceLikelihood, optima: Optima) => Result,
  ): Result {
    return this.withLikelihood((likelihood) => use(likelihood, findOptima(likelihood, optimisers)))
  }

  mortalityAt(point: Point, standardErrors: (number | null)[]): YearMortality[] {
    return this.withLikelihood((likelihood) => mortalityByYear(likelihood, point, standardErrors))
  }

  seriesAt(point: Point, standardErrors: (number | null)[] = []): ModelSeries & StockSeries {
    return this.withLikelihood((likelihood) => seriesAt(likelihood, point, standardErrors))
  }

  get fleets(): AssessmentModel['fleets'] {
    const surveys = this.stock.surveys.map(({ name }) => name)
    return this.design.data.fleets.map(({ name, hasAges }) => ({
      name,
      number: 2 + surveys.indexOf(name),
      hasAges,
    }))
  }

  observations(): Observation[] {
    return this.design.fleets.flatMap(({ observations }, survey) =>
      observations.map(({ year, age }) => ({ survey, year, age, cohort: year - age })),
    )
  }

  get years(): number[] {
    return this.design.data.years
  }

  forecastInputs(): ReturnType<AssessmentModel['forecastInputs']> {
    return forecastInputs(this.stock, this.design.data)
  }

  peeled(years: number): AssessmentModel | null {
    const data = peel(this.design.data, years)
    return data && this.withData(data)
  }

  withoutSurvey(name: string): AssessmentModel | null {
    const data = withoutSurvey(this.design.data, name)
    return data && this.withData(data)
  }

  simulated(fitted: Point, random: RandomStream): { model: AssessmentModel; truth: Point } {
    return this.withLikelihood((likelihood) => {
      const deviation = LinearisedGraph.at(likelihood, fitted)?.drawDeviation(random)
      const drawn = fitted.map((value, variable) => value + (deviation?.at(variable) ?? 0))
      const truth = simulateGraph(likelihood, drawn, random)
      const fleets = this.design.fleets.map(({ fleet, observations }) => ({
        ...fleet,
        observations: observations.map((one) => {
          const { year, age, timing } = one
          return { year, age, timing, value: likelihood.observed(one) }
        }),
      }))
      return { model: this.withData({ ...this.design.data, fleets }), truth }
    })
  }

  private withData(data: Assessment): StateSpaceModel {
    return new StateSpaceModel(this.stock, this.choices, { from: this.design, data }, this.engineVersion)
  }

  startFrom(point: Point): Point {
    const start = this.withLikelihood((likelihood) => startOf(this.design, likelihood))
    return carryOver(this.derived?.from ?? this.design, point, this.design, start)
  }

  warnings(outcome: FitOutcome): Warnings {
    return stateSpaceWarnings(this.design, outcome)
  }

  advice(): Advice {
    return ADVICE
  }

  simplifications(warnings: WarningCode[]): Simplification[] {
    return simplifications(this.settings, warnings)
  }

  futureOf(likelihood: StateSpaceLikelihood, fitted: Point, survey?: string): Future {
    return futureOf(likelihood, fitted, survey)
  }

  get catchBreaks(): CatchBreaks | undefined {
    const [{ drift }] = this.design.fleets
    const { structure, catchDrift } = this.settings
    if (!catchDrift || drift.size === 0 || structure.catchScaling.length > 0) return undefined
    const groups = structure.fGroups.map(() => 0)
    return {
      likelyYears: (point) => steepestYears(drift, point),
      withBreak: (first) => {
        const catchScaling = [...drift.keys()]
          .filter((year) => year >= first)
          .map((year) => ({ year, groups }))
        return this.withSettings({ family: 'state-space', structure: { ...structure, catchScaling } })
      },
    }
  }

  withSettings(changes: ModelChoices): Model {
    const choices = { ...this.choices, ...(changes as Partial<StateSpaceChoices>) }
    const whole = new StateSpaceModel(this.stock, choices, undefined, this.engineVersion)
    return this.derived ? whole.withData({ ...this.design.data, structure: whole.settings.structure }) : whole
  }
}
