/** What the kernel offers to ../wasm.ts. It holds one model at a time; arrays cross as addresses. */
import { Climb } from './climb'
import { LinearProfile } from './linear-profile'
import { OuterObjective } from './outer-objective'
import { Seed } from './seed'
import { integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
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
let seed = changetype<Seed>(0)
let objective = changetype<OuterObjective>(0)
let climb = changetype<Climb>(0)
let profile = changetype<LinearProfile>(0)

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
  pairsLogarithms: bool,
): void {
  cohorts = new Cohorts(anchor, source, signedCatch, knownMortality, gamma, delta, variables.yearCount)
  cohorts.pairsLogarithms = pairsLogarithms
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
  seed = new Seed(joint)
  objective = new OuterObjective(joint, hessian, mode, laplace, integratedSlotOf)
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
  seed.assemble(exact, withoutRandomEffects, 0)
}

export function factorSeed(damping: Vector): bool {
  return seed.factor(damping)
}

export function solveSeed(gradient: Vector, step: Vector): void {
  seed.hessian.solve(gradient, step)
}

/** After `defineModel`. The bounds are by variable, and stay the caller's to change. */
export function defineClimb(lower: Vector, upper: Vector): void {
  climb = new Climb(objective, seed, lower, upper)
}

export function beginClimb(isNearOptimum: bool, isPhaseOne: bool, minLogSigma: f64): void {
  objective.choosePhase(isPhaseOne, minLogSigma)
  climb.begin(isNearOptimum)
}

export function climbValue(): f64 {
  return climb.value
}

export function planStep(): f64 {
  return climb.plan()
}

export function gainWithin(lower: Vector, upper: Vector): f64 {
  return climb.gainWithin(lower, upper)
}

export function takeStep(tolerance: f64): i32 {
  return climb.step(tolerance)
}

/** Puts the kernel at the point reached, or at this share of the planned step beyond it. */
export function endClimb(length: f64): void {
  climb.moveAlong(length, true)
}

export function climbEvaluations(): i32 {
  return objective.evaluations
}

export function climbGradients(): i32 {
  return objective.gradients
}

/** After `defineModel`, and only for a model that `LinearProfile` describes. */
export function defineProfile(integratedSlotOf: Integers): void {
  profile = new LinearProfile(joint, seed.full, integratedSlotOf)
}

/** Gives how many points of the profile it evaluated, or 0 if it failed. */
export function searchProfile(minTauSquared: f64): i32 {
  return profile.search(minTauSquared) ? profile.evaluations : 0
}

export function moveToProfilePeak(atBound: bool): f64 {
  return atBound
    ? profile.moveTo(profile.boundRatio, profile.boundVariance)
    : profile.moveTo(profile.bestRatio, profile.bestVariance)
}
