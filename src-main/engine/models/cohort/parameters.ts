/**
 * The table of parameters, applied to one design: which variable holds each, and which are fixed, tied or bounded.
 * A name that the data lack is passed over, so that a model can be refitted to part of its data.
 * check-options.ts refuses it beforehand.
 */
import {
  BOUNDS,
  ALL_SURVEYS,
  isShared,
  PARAMETER_NAMES,
  PARAMETERS,
  SCALES,
  type ParameterKey,
} from '@shared/settings/parameters'
import { fixedValueOf, listFixed, valueFor } from '@shared/settings/options'
import type { ParameterMap } from '../../laplace/problem'
import type { Parameter } from '../interface'
import type { CohortPer, Design, VariableBlock } from './design'

/** Departures from "every parameter is free", by variable. */
export interface Constraints {
  /** These keep their starting values. */
  fixed: number[]
  /** Each list shares one value. */
  tied: number[][]
}

function variablesOf({ first, end }: VariableBlock): number[] {
  const variables: number[] = []
  for (let variable = first; variable < end; variable++) variables.push(variable)
  return variables
}

function keyOf(
  { data, model, catchabilities }: Design,
  { parameter, first }: VariableBlock,
  variable: number,
): ParameterKey {
  const member = variable - first
  switch (PARAMETERS[parameter].per as CohortPer) {
    case 'model':
      return { parameter }
    case 'covariate':
      return { parameter, name: data.covariates[member].name }
    case 'survey':
      return { parameter, name: isShared(parameter, model) ? ALL_SURVEYS : data.surveys[member] }
    case 'age': {
      const { survey, age } = catchabilities[member]
      return { parameter, name: data.surveys[survey], ...(age !== null && { at: age }) }
    }
    case 'cohort':
      return { parameter, at: data.cohorts[member].label }
  }
}

/** Every variable with the parameter that it holds, whether or not the settings switch that on. */
export function keysOf(design: Design): (ParameterKey & { variable: number })[] {
  return design.blocks.flatMap((block) =>
    variablesOf(block).map((variable) => ({ ...keyOf(design, block, variable), variable })),
  )
}

/** One that is switched off stays at 0. */
function isEnabled(
  { model, hasYearEffect }: Design,
  { parameter, first }: VariableBlock,
  variable: number,
): boolean {
  const { enabledBy } = PARAMETERS[parameter]
  if (enabledBy === 'yearEffects') return hasYearEffect[variable - first]
  return enabledBy === undefined || model[enabledBy] || (parameter === 'M' && model.fix?.M !== undefined)
}

/** That at which mortality reaches 0 in some cell. */
export function lowestM({ data }: Design): number {
  return 0 - data.leastMortality
}

/** The table's bound, or that which keeps mortality and the survivors above 0. */
function lowerBound(design: Design, { parameter, first }: VariableBlock, variable: number): number {
  const { data, model } = design
  if (parameter === 'M') return lowestM(design)
  if (parameter === 'size' && model.anchor === 'survivors') {
    const totalCatch = data.cohorts[variable - first].catches.reduce((sum, value) => sum + value, 0)
    return Math.log(BOUNDS.survivorShare * totalCatch)
  }
  const { lower, scale } = PARAMETERS[parameter]
  return lower === undefined ? -Infinity : SCALES[scale].toVariable(lower)
}

function tiedCatchabilities({ at, data, model, catchabilities }: Design): number[][] {
  if (model.tieQFrom === undefined) return []
  const ties = data.surveys.map((): number[] => [])
  catchabilities.forEach(({ survey, age }, level) => {
    const from = valueFor(model.tieQFrom, data.surveys[survey]) ?? Infinity
    if (age !== null && age >= from) ties[survey].push(at.logQ + level)
  })
  return ties.filter((tie) => tie.length > 1)
}

const NONE_FIXED: ReadonlyMap<number, number> = new Map()
const knownFixed = new WeakMap<Design, ReadonlyMap<number, number>>()

/** The value of each variable that the user has fixed, on the kernel's scale. */
export function fixedVariables(design: Design): ReadonlyMap<number, number> {
  if (!design.model.fix) return NONE_FIXED
  const known = knownFixed.get(design)
  if (known) return known
  const [given, ties] = [listFixed(design.model.fix), tiedCatchabilities(design)]
  const fixed = new Map<number, number>()
  for (const block of design.blocks) {
    for (const variable of variablesOf(block)) {
      const value = fixedValueOf(given, keyOf(design, block, variable))
      if (value === undefined || !isEnabled(design, block, variable)) continue
      for (const member of ties.find((tie) => tie.includes(variable)) ?? [variable])
        fixed.set(member, SCALES[PARAMETERS[block.parameter].scale].toVariable(value))
    }
  }
  knownFixed.set(design, fixed)
  return fixed
}

/** Writes the fixed values of the variables from `first` up to `end` into a point. */
export function setFixedValues(design: Design, values: Float64Array, first: number, end: number): void {
  for (const [variable, value] of fixedVariables(design))
    if (variable >= first && variable < end) values[variable] = value
}

export function listParameters(design: Design): Parameter[] {
  const fixed = fixedVariables(design)
  const inTableOrder = design.blocks.toSorted(
    (a, b) => PARAMETER_NAMES.indexOf(a.parameter) - PARAMETER_NAMES.indexOf(b.parameter),
  )
  return inTableOrder.flatMap((block) =>
    variablesOf(block)
      .filter((variable) => isEnabled(design, block, variable))
      .slice(0, isShared(block.parameter, design.model) ? 1 : undefined)
      .map((variable) => ({
        ...keyOf(design, block, variable),
        variable,
        isFixed: fixed.has(variable),
        lower: lowerBound(design, block, variable),
      })),
  )
}

/** Whether the user has fixed a q or a cohort's size. */
export function scaleIsGiven(design: Design): boolean {
  for (const variable of fixedVariables(design).keys()) if (variable >= design.at.logQ) return true
  return false
}

/** With no catch only q × N is identified. */
export function scaleIsArbitrary(design: Design): boolean {
  return !design.hasCatch && !scaleIsGiven(design)
}

/** By survey. An ω that is fixed at its bound or below is the model without that survey's year effects. */
export function allowsYearEffects(design: Design): boolean[] {
  const fixed = fixedVariables(design)
  return design.hasYearEffect.map(
    (has, survey) => has && (fixed.get(design.at.omegaSquared + survey) ?? 1) > BOUNDS.omega ** 2,
  )
}

function constraintsOf(design: Design): Constraints {
  const fixed = [...fixedVariables(design).keys()]
  const tied = tiedCatchabilities(design)
  if (scaleIsArbitrary(design)) fixed.push(design.at.logSize)
  for (const block of design.blocks) {
    if (isShared(block.parameter, design.model)) tied.push(variablesOf(block))
    if (PARAMETERS[block.parameter].enabledBy === undefined) continue
    for (let variable = block.first; variable < block.end; variable++)
      if (!isEnabled(design, block, variable)) fixed.push(variable)
  }
  return { fixed, tied }
}

export function mapParameters(design: Design, extra?: Partial<Constraints>): ParameterMap {
  const own = constraintsOf(design)
  const slotOf = new Array<number>(design.at.count).fill(-1)
  const leader = slotOf.map((_, variable) => variable)
  for (const tie of own.tied.concat(extra?.tied ?? []))
    for (const variable of tie) leader[variable] = leader[tie[0]]
  const fixed = new Set(own.fixed.concat(extra?.fixed ?? []).map((variable) => leader[variable]))

  const map: ParameterMap = { slotOf, variableOf: [], integrated: [], lower: [], upper: [] }
  for (const block of design.blocks) {
    const { isLinear = false, upper, scale } = PARAMETERS[block.parameter]
    for (let variable = block.first; variable < block.end; variable++) {
      if (fixed.has(leader[variable])) continue
      if (slotOf[leader[variable]] < 0) {
        slotOf[leader[variable]] = map.variableOf.push(variable) - 1
        map.integrated.push(design.model.likelihood === 'reml' && isLinear)
        map.lower.push(lowerBound(design, block, variable))
        map.upper.push(upper === undefined ? Infinity : SCALES[scale].toVariable(upper))
      }
      slotOf[variable] = slotOf[leader[variable]]
    }
  }
  return map
}
