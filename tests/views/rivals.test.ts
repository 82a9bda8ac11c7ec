import { leadingRival } from '@shared/results/rivals'
import { rivalsSentence } from '@shared/runs/fit/view/state-space/rivals-words'
import { RUNG_IDS } from '@shared/settings/state-space/rungs'
import { expect, test } from 'vitest'

const PLAIN = { preset: 'assessment', deviations: 'proportional' }
const DRIFTS = {
  'survey-drift': [
    { fleet: 'Spring', from: 1990, to: 1995, multiple: 1.1 },
    { fleet: 'Autumn', from: 2005, to: 2020, multiple: 0.6 },
  ],
  'catch-drift': [{ fleet: 'catch', from: 1990, to: 2000, multiple: 0.5 }],
}

/** `ratios` are by rung, with null for a void one. The run is the last rung, or with a `model` the first. */
function fitWith(ratios, { model, pValue, catchBreak } = {}) {
  const rungs = RUNG_IDS.map((id, at) => ({
    id,
    constantLogLik: -100 - ratios[at],
    likelihoodRatio: ratios[at] ?? 0,
    fault: ratios[at] === null ? 'not-converged' : undefined,
    mLevel: 3,
    yearEffects: [{ fleet: 'Spring', sd: 0.3 }],
    drifts: DRIFTS[id] ?? [],
  }))
  const likelihoodRatio = ratios.at(model ? 0 : -1)
  return {
    settings: { model: { family: 'state-space', ...model } },
    result: {
      converged: true,
      identified: true,
      tau: 0.1,
      likelihoodRatio,
      mortality: [{ year: 2020, assumed: 0.3 }],
    },
    calibration: pValue && { pValue, tau: 0.1, catchBreak },
    rivals: { rungs },
  }
}

test.for([
  [[1, 0, 0, 0, 0, 0], {}, 'Nothing to explain', /^There is nothing for a rival to explain/],
  [[1, 1, 1, 1, 9, 9], {}, 'Undecided', /rests on what this fit adds/],
  [[9, 1, 0, 0, 0, 0], {}, 'Year effects', /Spring. would have to read high or low .* 30%/],
  [
    [9, 9, 0, 1, 9, 0],
    {},
    'Survey drift',
    /Autumn. would have to have fallen by 40% since 2005\. So can drift in the reporting/,
  ],
  [[9, 9, 9, 0, 9, 0], {}, 'Catch drift', /reported would have to have fallen by 50% between 1990 and 2000/],
  [[9, 9, 9, 9, 1, 1], {}, 'Level of M', /about 3.0 times the assumed 0.30/],
  [
    [9, 9, 9, 9, 1, 1],
    { model: PLAIN },
    'Level of M',
    /^But this fit does not fully allow for a wrong level/,
  ],
  [[9, 9, 9, 9, 9, 1], {}, 'Only all together', /no one rival explains that, but all together can/],
  [[28, 9, 9, 9, 9, 3.4], {}, 'None explains it', /^No rival explains .* from 28.0 to 3.4/],
  [
    [9, 9, null, 9, 9, 9],
    {},
    'Undecided',
    /could be fitted .* surveys did not converge, so that is not ruled out/,
  ],
  [[null, 9, 9, 9, 9, 9], {}, 'Undecided', /^The rivals cannot be weighed/],
  // A calibration overrules the textbook test, either way.
  [[9, 9, 9, 9, 9, 3.4], { pValue: 0.08 }, 'Only all together', /all together can/],
  [[9, 9, 9, 9, 9, 2], { pValue: 0.03 }, 'None explains it', /^No rival explains/],
  [[9, 9, 9, 9, 2, 2], { pValue: 0.03 }, 'None explains it', /allows for that too and still finds variation/],
  [[2, 2, 2, 2, 2, 2], { model: PLAIN, pValue: 0.03 }, 'Undecided', /none of them is ruled out/],
  [[9, 9, 9, 9, 9, 9], { pValue: 0.5, catchBreak: { year: 2001 } }, 'Break in the catch', /catch in 2001/],
])('the ladder %j with %j reads as "%s"', ([ratios, run, leading, sentence]) => {
  const fit = fitWith(ratios, run)
  expect(leadingRival(fit)).toBe(leading)
  expect(rivalsSentence(fit)).toMatch(sentence)
})
