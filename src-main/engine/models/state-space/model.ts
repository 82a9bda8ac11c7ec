/** The state-space model of one data set. docs/state-space.md has its equations. */
import type { WarningCode, YearMortality } from '@shared/results/fit'
import type { ModelChoices } from '@shared/settings/model'
import {
  chosenStructure,
  resolveAdditions,
  type StateSpaceChoices,
  type StateSpaceSettings,
} from '@shared/settings/state-space/settings'
import type { Stock } from '@shared/stock/stock'
import { graphKernels } from '../../laplace/graph/wasm'
import type { Optimisers } from '../../laplace/maximise'
import type {
  Advice,
  CatchBreaks,
  FitOutcome,
  Future,
  Likelihood,
  Model,
  ModelSeries,
  Optima,
  Parameter,
  Point,
  Simplification,
  Warnings,
} from '../interface'
import { ADVICE, simplifications } from './advice'
import { checkOptions, leaveOut } from './options'
import { applyDataRules } from './data/rules'
import { buildDesign, type Design } from './design'
import { StateSpaceLikelihood } from './likelihood'
import { futureOf } from './plan/outlook'
import { findOptima } from './search/optima'
import { mortalityByYear, seriesAt, steepestYears } from './series'
import { stateSpaceWarnings } from './warnings'

export class StateSpaceModel implements Model {
  readonly design: Design
  readonly settings: StateSpaceSettings

  /** Throws an InputError if the stock cannot be fitted so. */
  constructor(
    private readonly stock: Stock,
    private readonly choices: StateSpaceChoices,
  ) {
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
    this.design = buildDesign(leaveOut(data, omissions), this.settings)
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

  withFit<Result>(optimisers: Optimisers, use: (likelihood: Likelihood, optima: Optima) => Result): Result {
    return this.withLikelihood((likelihood) => use(likelihood, findOptima(likelihood, optimisers)))
  }

  mortalityAt(point: Point, standardErrors: (number | null)[]): YearMortality[] {
    return this.withLikelihood((likelihood) => mortalityByYear(likelihood, point, standardErrors))
  }

  seriesAt(point: Point, standardErrors: (number | null)[]): ModelSeries {
    return this.withLikelihood((likelihood) => seriesAt(likelihood, point, standardErrors))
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
    return new StateSpaceModel(this.stock, { ...this.choices, ...(changes as Partial<StateSpaceChoices>) })
  }
}
