import { fitStock } from '@main/engine/inference/fit-stock'
import { simulateFishedStock } from '@main/engine/models/cohort/simulate/fished'
import { RandomStream } from '@main/engine/numerics/random'
import { ScenarioTally } from '@main/engine/study/summary'
import { fitSettingsSchema } from '@shared/settings/fit'
import { expandScenarios, studyDesignSchema } from '@shared/settings/study'
import { allNodes } from '@shared/views/nodes'

const TRUTH = {
  tau: 0.2,
  ages: 5,
  surveys: 2,
  years: 20,
  sigma: 0.2,
  M: 0.2,
  omega: 0,
  F: 0.3,
  available: 1,
}

export const simulatedStock = (truth = {}) =>
  simulateFishedStock({ ...TRUTH, ...truth }, new RandomStream(1, 0))

export function makeFit(stock = simulatedStock(), model = {}) {
  const settings = fitSettingsSchema.parse({ model })
  const data = {
    id: 1,
    version: 1,
    latestVersion: 1,
    createdAt: '2030-01-02',
    stock,
    hash: 'abc123',
    choices: {},
    parts: [],
    notices: [],
  }
  return { data, settings, result: fitStock(stock, settings, { profile: true }), appVersion: '9.9.9' }
}

export const withResult = (fit, changes) => ({ ...fit, result: { ...fit.result, ...changes } })

/** A study whose every scenario has these estimates; a string stands for a failure. */
export function makeStudy(choices, estimates, changes = {}) {
  const design = studyDesignSchema.parse({ ...choices, replicates: Math.max(1, estimates.length) })
  const replicates = estimates.map((tau, replicate) =>
    typeof tau === 'string' ? { replicate, tau: null, failure: tau } : { replicate, tau },
  )
  const scenarios = expandScenarios(design).map((truth) => {
    const tally = ScenarioTally.empty(truth)
    for (const replicate of replicates) tally.add(replicate)
    return { truth, ...tally.summary() }
  })
  const total = scenarios.length * design.replicates
  return {
    id: 7,
    kind: 'study',
    status: 'done',
    name: 'A study',
    notes: '',
    createdAt: '2030-01-02',
    design,
    scenarios,
    total,
    finished: total,
    seconds: 1,
    appVersion: '9.9.9',
    engineVersion: 1,
    ...changes,
  }
}

export const nodesOf = (view, kind) => allNodes(view.sections).filter((node) => node.kind === kind)
export const nodeById = (view, kind, id) => nodesOf(view, kind).find((node) => node.id === id)
export const leadOf = (view) => nodesOf(view, 'paragraph').find(({ style }) => style === 'lead').text
export const wordsOf = (view) =>
  [...nodesOf(view, 'paragraph'), ...nodesOf(view, 'callout')]
    .map(({ title = '', text }) => `${title} ${text}`)
    .join('\n')
export const seriesOf = (figure, label) => figure.chart.series.find((series) => series.label === label)
