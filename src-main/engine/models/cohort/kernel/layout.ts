import { integers, Integers } from '../../../numerics/banded/arrays'
import { Joint } from './joint'

/**
 * Which variables a Hessian is over, and in which rows. Years ascend, each after the sizes of the cohorts
 * that start in it, which keeps the band narrow. Then comes a dense border: log q, the effects, the variances.
 */
export class ModelLayout {
  hasYears: bool
  size: i32 = 0
  firstBorderRow: i32 = 0
  firstVarianceRow: i32 = 0
  /** By variable; -1 if it is left out. Tied parameters share a row. */
  rowOf: Integers
  /** By node: the row of the variable that enters there. */
  nodeRow: Integers
  /** By node: the first node of its chain that has a row. */
  firstNode: Integers
  /** By group: the band rows that its means depend on run from low to high. */
  groupLow: Integers
  groupHigh: Integers
  private rowOfSlot: Integers

  /** `slotOf` is -1 for the parameters to leave out. With no years it has only sizes and log q, for phase I. */
  constructor(joint: Joint, slotOf: Integers, hasYears: bool) {
    const variables = joint.variables
    const cohorts = joint.cohorts
    this.hasYears = hasYears
    this.rowOf = integers(variables.count, -1)
    this.rowOfSlot = integers(variables.count, -1)
    this.nodeRow = integers(cohorts.nodeCount, -1)
    this.firstNode = integers(cohorts.nodeCount, 1)
    this.groupLow = integers(joint.surveys.groupStart.length, i32.MAX_VALUE)
    this.groupHigh = integers(joint.surveys.groupStart.length, -1)

    this.placeBand(joint, slotOf)
    this.firstBorderRow = this.size
    this.place(slotOf, variables.firstLogQ, variables.firstLogSize)
    if (hasYears) this.place(slotOf, variables.firstEffect, variables.tauSquared)
    this.firstVarianceRow = this.size
    if (hasYears) this.place(slotOf, variables.tauSquared, variables.firstLogQ)

    for (let i = 1; i < cohorts.nodeCount; i++) {
      const anchor = cohorts.anchor[i]
      this.nodeRow[i] = this.rowOf[cohorts.source[i]]
      this.firstNode[i] = this.nodeRow[anchor] < 0 ? anchor + 1 : anchor
    }
    this.findGroupRows(joint)
  }

  /** The first column of each row that can be other than zero. */
  firstColumns(yearCount: i32): Integers {
    const first = integers(this.size, 0)
    for (let row = 0; row < this.firstBorderRow; row++) first[row] = row
    for (let t = 1; t < yearCount && this.hasYears; t++) first[this.rowOf[t]] = this.rowOf[t - 1]
    for (let i = 1; i < this.nodeRow.length; i++) {
      const row = this.nodeRow[i]
      if (row >= 0) first[row] = min(first[row], this.nodeRow[this.firstNode[i]])
    }
    for (let group = 0; group < this.groupLow.length; group++) {
      const low = this.groupLow[group]
      for (let row = low; row <= this.groupHigh[group]; row++) first[row] = min(first[row], low)
    }
    return first
  }

  private placeBand(joint: Joint, slotOf: Integers): void {
    const cohorts = joint.cohorts
    const yearCount = joint.variables.yearCount
    // The anchors that start in each year, as linked lists. Every chain has at least one step.
    const firstStarter = integers(yearCount, 0)
    const nextStarter = integers(cohorts.nodeCount, 0)
    for (let i = 1; i < cohorts.nodeCount; i++) {
      if (cohorts.anchor[i] != i) continue
      nextStarter[i] = firstStarter[cohorts.source[i + 1]]
      firstStarter[cohorts.source[i + 1]] = i
    }
    for (let t = 0; t < yearCount; t++) {
      for (let i = firstStarter[t]; i > 0; i = nextStarter[i]) {
        this.place(slotOf, cohorts.source[i], cohorts.source[i] + 1)
      }
      if (this.hasYears) this.rowOf[t] = this.size++
    }
  }

  private place(slotOf: Integers, start: i32, end: i32): void {
    for (let variable = start; variable < end; variable++) {
      const slot = slotOf[variable]
      if (slot < 0) continue
      if (this.rowOfSlot[slot] < 0) this.rowOfSlot[slot] = this.size++
      this.rowOf[variable] = this.rowOfSlot[slot]
    }
  }

  private findGroupRows(joint: Joint): void {
    const surveys = joint.surveys
    for (let group = 0; group < surveys.groupStart.length; group++) {
      for (let o = surveys.groupStart[group]; o < surveys.groupEnd[group]; o++) {
        const i = surveys.node[o]
        if (this.nodeRow[i] < 0 || !this.hasYears) continue
        this.groupLow[group] = min(this.groupLow[group], this.nodeRow[this.firstNode[i]])
        this.groupHigh[group] = max(this.groupHigh[group], this.nodeRow[i])
      }
      if (this.groupHigh[group] < 0) this.groupLow[group] = 0
    }
  }
}
