/** What the kernel offers to ../wasm.ts. It holds one model at a time; arrays cross as addresses. */
import { copy, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { Cohorts } from './cohorts'
import { Hessian } from './hessian'
import { Joint } from './joint'
import { LaplaceGradient } from './laplace-gradient'
import { Mode } from '../../../laplace/kernel/mode'
import { evaluatePhaseOne } from './phase-one'
import { RandomEffects } from './random-effects'
import { Surveys } from './surveys'
import { Variables } from './variables'
import { Years } from './years'

let variables = changetype<Variables>(0)
let cohorts = changetype<Cohorts>(0)
let surveys = changetype<Surveys>(0)
let joint = changetype<Joint>(0)
let hessian = changetype<Hessian>(0)
let mode = changetype<Mode>(0)
let laplace = changetype<LaplaceGradient>(0)
/** Hessians of F over the free variables, which seed the outer searches: the last used, and a copy from before factoring. */
let fullSeed = changetype<Hessian>(0)
let phaseOneSeed = changetype<Hessian>(0)
let seed = changetype<Hessian>(0)
let seedEntries = changetype<Vector>(0)

/** Frees the model and every array. */
export function reset(): void {
  heap.reset()
}

export function newVector(length: i32): Vector {
  return vector(length)
}

export function newIntegers(length: i32): Integers {
  return integers(length, 0)
}

/** `blockStarts` says where each kind of parameter starts, in the order of `Variables`. */
export function defineVariables(slotOf: Integers, blockStarts: Integers): Vector {
  variables = new Variables(slotOf, blockStarts)
  return variables.values
}

export function defineCohorts(
  anchor: Integers,
  source: Integers,
  signedCatch: Vector,
  knownMortality: Vector,
  gamma: f64,
  delta: f64,
): void {
  cohorts = new Cohorts(anchor, source, signedCatch, knownMortality, gamma, delta, variables.yearCount)
}

export function defineSurveys(
  firstIndex: Integers,
  firstGroup: Integers,
  firstLogQ: Integers,
  groupStart: Integers,
  groupEnd: Integers,
  node: Integers,
  weight: Vector,
  logQ: Integers,
  logIndex: Vector,
): Vector {
  // prettier-ignore
  surveys = new Surveys(
    variables, firstIndex, firstGroup, firstLogQ, groupStart, groupEnd, node, weight, logQ, logIndex, cohorts.nodeCount,
  )
  return surveys.residual
}

/** The last step of a definition. `integratedSlotOf` is -1 for the parameters that are not integrated out. */
export function defineModel(effectColumns: Vector, integratedSlotOf: Integers): void {
  joint = new Joint(variables, new Years(variables, effectColumns), cohorts, surveys)
  hessian = new Hessian(joint, integratedSlotOf, true)
  mode = new Mode(new RandomEffects(joint, hessian))
  laplace = new LaplaceGradient(joint, hessian, mode)
  fullSeed = new Hessian(joint, variables.slotOf, true)
  // M and β act through the years' rows. Without them, phase I needs none.
  let hasEffects = false
  for (let v = variables.firstEffect; v < variables.tauSquared; v++)
    if (variables.slotOf[v] >= 0) hasEffects = true
  phaseOneSeed = hasEffects ? fullSeed : new Hessian(joint, variables.slotOf, false)
  seedEntries = vector(max(fullSeed.matrix.entries.length, phaseOneSeed.matrix.entries.length))
}

export function jointGradient(): Vector {
  return joint.gradient
}

export function laplaceGradient(): Vector {
  return laplace.gradient
}

export function evaluateWithoutRandomEffects(minLogSigma: f64): f64 {
  return evaluatePhaseOne(joint, minLogSigma)
}

export function evaluateJoint(): f64 {
  joint.readVariances()
  return joint.evaluate()
}

export function findMode(decrementTolerance: f64, gradientTolerance: f64, maxSteps: i32): f64 {
  return mode.find(decrementTolerance, gradientTolerance, maxSteps)
}

export function unusedStep(): Vector {
  return mode.step
}

export function decrementAtMode(): f64 {
  return mode.decrement
}

export function updateLaplaceGradient(): f64 {
  return laplace.update()
}

/** After `updateLaplaceGradient`. For a year, it is the variance of the whole shift. */
export function varianceAtMode(variable: i32): f64 {
  return laplace.selectedInverse.covariance(variable, variable)
}

/** After `findMode`. step ← -H⁻¹ gradient, by variable. */
export function solveAtMode(gradient: Vector, step: Vector): void {
  hessian.solve(gradient, step)
}

export function effectiveYears(): f64 {
  return laplace.effectiveYears()
}

/** After `findMode`. Turns standard normals, one for each integrated variable, into a draw less the mode. */
export function deviationFromMode(normals: Vector, deviation: Vector): void {
  const byRow = hessian.byRow
  for (let row = 0; row < byRow.length; row++) byRow[row] = normals[row]
  hessian.finishSolve(deviation)
}

export function assembleSeed(exact: bool, withoutRandomEffects: bool): void {
  seed = withoutRandomEffects ? phaseOneSeed : fullSeed
  seed.assemble(exact, !withoutRandomEffects)
  copy(seedEntries, seed.matrix.entries)
}

/** Factors the seed with `damping`, by variable, added to its diagonal. */
export function factorSeed(damping: Vector): bool {
  const matrix = seed.matrix
  copy(matrix.entries, seedEntries)
  for (let v = 0; v < damping.length; v++) {
    const row = seed.layout.rowOf[v]
    if (row >= 0) matrix.entries[matrix.position(row, row)] += damping[v]
  }
  return matrix.factor()
}

export function solveSeed(gradient: Vector, step: Vector): void {
  seed.solve(gradient, step)
}
