import { BOUNDS } from '@shared/settings/model'
import { zeros } from '../../optimise/vectors'
import type { Design } from './design'
import { scaleIsArbitrary } from './restrictions'

/** Departures from "every parameter is free", by variable. */
export interface Constraints {
  /** These keep their starting values. */
  fixed: number[]
  /** Each list shares one value. */
  tied: number[][]
}

/** The free parameters, one to a slot. */
export interface ParameterMap {
  /** By variable: -1 for ε and for fixed parameters. */
  slotOf: number[]
  /** By slot: its first variable. */
  variableOf: number[]
  /** By slot: whether REML integrates it out, so that the inner search owns it. */
  integrated: boolean[]
  lower: number[]
  upper: number[]
}

export function mapParameters(design: Design, extra?: Partial<Constraints>): ParameterMap {
  const { at, model } = design
  const own = constraintsOf(design)
  const slotOf = new Array<number>(at.count).fill(-1)
  const leader = slotOf.map((_, variable) => variable)
  for (const tie of own.tied.concat(extra?.tied ?? []))
    for (const variable of tie) leader[variable] = leader[tie[0]]
  const fixed = new Set(own.fixed.concat(extra?.fixed ?? []).map((variable) => leader[variable]))

  const map: ParameterMap = { slotOf, variableOf: [], integrated: [], lower: [], upper: [] }
  for (let variable = at.M; variable < at.count; variable++) {
    if (fixed.has(leader[variable])) continue
    if (slotOf[leader[variable]] < 0) {
      slotOf[leader[variable]] = map.variableOf.push(variable) - 1
      const isLinear = variable < at.tauSquared || (variable >= at.logQ && variable < at.logSize)
      map.integrated.push(model.likelihood === 'reml' && isLinear)
      map.lower.push(lowerBound(design, variable))
      map.upper.push(variable === at.rho ? BOUNDS.rho : Infinity)
    }
    slotOf[variable] = slotOf[leader[variable]]
  }
  return map
}

/** A point by slot, from one by variable. */
export function bySlot({ variableOf }: ParameterMap, values: Float64Array): Float64Array {
  const x = zeros(variableOf.length)
  for (let slot = 0; slot < x.length; slot++) x[slot] = values[variableOf[slot]]
  return x
}

function constraintsOf(design: Design): Constraints {
  const { at, model, data, restrictions, hasYearEffect } = design
  const fixed = [...restrictions.fixed.keys()]
  if (!model.estimateM) fixed.push(at.M)
  if (!model.ar1) fixed.push(at.rho)
  if (scaleIsArbitrary(design)) fixed.push(at.logSize)
  hasYearEffect.forEach((has, survey) => has || fixed.push(at.omegaSquared + survey))
  return {
    fixed,
    tied: restrictions.tied.concat(
      model.sigma === 'common' ? [data.surveys.map((_, survey) => at.logSigma + survey)] : [],
    ),
  }
}

export function lowerBound({ at, data, model }: Design, variable: number): number {
  if (variable === at.M) return 0 - data.leastMortality
  if (variable === at.tauSquared) return BOUNDS.tau ** 2
  if (variable === at.rho) return -BOUNDS.rho
  if (variable >= at.logSigma && variable < at.omegaSquared) return Math.log(BOUNDS.sigma)
  if (variable >= at.omegaSquared && variable < at.logQ) return BOUNDS.omega ** 2
  if (variable < at.logSize || model.anchor === 'initial') return -Infinity
  const totalCatch = data.cohorts[variable - at.logSize].catches.reduce((sum, value) => sum + value, 0)
  return Math.log(BOUNDS.survivorShare * totalCatch)
}
