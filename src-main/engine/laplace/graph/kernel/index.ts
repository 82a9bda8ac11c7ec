/** What the kernel offers to ../wasm.ts. It holds one model at a time; arrays cross as addresses. */
import { copy, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { Mode } from '../../kernel/mode'
import { Gradients } from './gradients'
import { Hessian } from './hessian'
import { Information } from './information'
import { Joint } from './joint'
import { LaplaceGradient } from './laplace-gradient'
import { Nodes } from './nodes'
import { Normals } from './normals'

/** With links as tight as 0.001, a Newton decrement below this is rounding error. */
const MIN_DECREMENT: f64 = 1e-15
/** With so many states, log det H is still far from settled at a decrement that would do for F. */
const TIGHTENING: f64 = 0.01

let nodes = changetype<Nodes>(0)
let normals = changetype<Normals>(0)
let joint = changetype<Joint>(0)
let mode = changetype<Mode>(0)
let laplace = changetype<LaplaceGradient>(0)
let information = changetype<Information>(0)
let reported = changetype<Integers>(0)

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

export function defineNodes(
  stateCount: i32,
  variableCount: i32,
  firstRandom: i32,
  usedCount: i32,
  functionOf: Integers,
  offset: Vector,
  firstEdge: Integers,
  source: Integers,
  scale: Integers,
  coefficient: Vector,
): Vector {
  nodes = new Nodes(
    stateCount,
    variableCount,
    firstRandom,
    usedCount,
    functionOf,
    offset,
    firstEdge,
    source,
    scale,
    coefficient,
  )
  return nodes.value
}

export function defineNormals(
  size: Integers,
  entryNode: Integers,
  firstNode: Integers,
  covarianceOf: Integers,
): void {
  normals = new Normals(size, entryNode, firstNode, covarianceOf)
}

export function defineModel(linkNode: Integers, linkState: Integers, reportedNodes: Integers): Vector {
  const gradients = new Gradients(nodes, 0, nodes.stateCount)
  joint = new Joint(nodes, normals, gradients, new Hessian(nodes, normals, gradients), linkNode, linkState)
  mode = new Mode(joint)
  laplace = new LaplaceGradient(joint)
  information = new Information(joint)
  reported = reportedNodes
  return joint.values
}

export function jointGradient(): Vector {
  return joint.gradient
}

export function nodeAdjoints(): Vector {
  return joint.adjoint
}

export function laplaceGradient(): Vector {
  return laplace.gradient
}

export function unusedStep(): Vector {
  return mode.step
}

export function informationEntries(): Vector {
  return information.entries
}

export function variationFound(): Vector {
  return information.variationFound
}

export function firstColumns(): Integers {
  return joint.hessian.firstColumns
}

export function gradientStarts(): Integers {
  return joint.gradients.first
}

export function gradientStates(): Integers {
  return joint.gradients.variable
}

export function gradientSlopes(): Vector {
  return joint.gradients.entries
}

export function evaluateJoint(): f64 {
  joint.prepare()
  const value = joint.evaluate()
  nodes.evaluate(nodes.usedCount, nodes.count)
  return value
}

export function evaluateNodes(from: i32, to: i32): void {
  nodes.evaluate(from, to)
}

/** By Gauss-Newton's Hessian, whose answer is never negative and does not follow the residuals. */
export function pinnedDown(firstCovariance: i32, lastCovariance: i32): f64 {
  return factorGaussNewton() ? laplace.pinnedDown(firstCovariance, lastCovariance) : NaN
}

export function findMode(
  decrementTolerance: f64,
  gradientTolerance: f64,
  maxSteps: i32,
  isRough: bool,
  isWarm: bool,
): f64 {
  const decrement = max(isRough ? decrementTolerance : TIGHTENING * decrementTolerance, MIN_DECREMENT)
  mode.takesChordSteps = isRough
  return mode.find(decrement, gradientTolerance, maxSteps, isWarm)
}

/** After `findMode`. step ← -H⁻¹ gradient, by variable. */
export function solveAtMode(gradient: Vector, step: Vector): void {
  joint.solve(gradient, step)
}

export function decrementAtMode(): f64 {
  return mode.decrement
}

export function updateLaplaceGradient(): f64 {
  return laplace.update(mode.step)
}

/** The reported nodes are numbered on from the last variable. */
export function varianceAtMode(index: i32): f64 {
  return laplace.varianceOf(index < nodes.variableCount ? index : reported[index - nodes.variableCount])
}

export function deviationFromMode(standardNormals: Vector, deviation: Vector): void {
  copy(deviation, standardNormals)
  deviation.fill(0, nodes.stateCount)
  joint.hessian.matrix.solveUpper(deviation)
}

/** After `evaluateJoint`: factors Gauss-Newton's Hessian as LL'. */
export function factorGaussNewton(): bool {
  return joint.factor(false)
}

/** x ← L⁻¹x */
export function whiten(x: Vector): void {
  joint.hessian.matrix.solveLower(x)
}

export function assembleSeed(exact: bool): void {
  if (!exact) factorGaussNewton()
  information.assemble()
}

export function factorSeed(damping: Vector): bool {
  return information.factor(damping)
}

export function solveSeed(gradient: Vector, step: Vector): void {
  information.solve(gradient, step)
}
