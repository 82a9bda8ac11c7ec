/**
 * npm run bench:planning [DATA_SETS] [ROW...]: the planner's chance of detection beside the share of simulated data
 * sets in which a fit's own calibration finds variation. The figures of docs/contributing/methods.md.
 */
import { simulateDesign } from '@main/engine/models/cohort/plan/designed'
import { futuresOf } from '@main/engine/models/cohort/plan/future'
import { planDesignSchema } from '@shared/settings/plan'
import { directPower, effortOf, planDraw, plannerOf } from '../support/plans'
import { fishedStock } from '../support/simulated'

const PLANNER_REPLICATES = 1000
const CALIBRATION_REPLICATES = 99
const SMALL_STOCK = { years: 20, ages: 5, surveys: 2, omega: 0.1 }

const paper = planDesignSchema.parse({
  generator: { kind: 'paper', available: 0.5 },
  model: { preset: 'paper' },
})
const fished = planDesignSchema.parse({ generator: { kind: 'fished', ...SMALL_STOCK } })
const fit = { stock: fishedStock(SMALL_STOCK), model: {} }
const ROWS = [
  ['paper, half the data', paper, 0.06, {}],
  ['fished', fished, 0, {}],
  ['fished', fished, 0.2, {}],
  ['fished', fished, 1, {}],
  ['fished, half the CV', fished, 0.1, { cv: 0.5 }],
  ['fit', fit, 0.2, {}],
  ['fit, 10 more years with another survey', fit, 0.12, { years: 10, surveys: 1 }],
]

const [dataSets = 400, ...chosen] = process.argv.slice(2).map(Number)
const shown = (share, error) => `${(100 * share).toFixed(1)} ± ${(100 * error).toFixed(1)}%`
for (const [name, source, tau, changes] of ROWS.filter((_, row) => !chosen.length || chosen.includes(row))) {
  const effort = effortOf(changes)
  const { planner, setup } = plannerOf(source, { tau, years: [10], replicates: PLANNER_REPLICATES })
  const planned = await planner.pointAt(tau, effort)
  const simulate = 'stock' in source ? futuresOf(setup) : (draw) => ({ design: simulateDesign(setup, draw) })
  const designOf = (replicate) =>
    simulate(planDraw({ effort, tau: Math.max(tau, 0.001), seed: 2026, replicate })).design
  const direct = directPower(designOf, dataSets, CALIBRATION_REPLICATES)
  const error = Math.sqrt((direct * (1 - direct)) / dataSets)
  console.log(
    `${name}, τ ${tau}: planned ${shown(planned.power, planned.error)}, direct ${shown(direct, error)}`,
  )
}
