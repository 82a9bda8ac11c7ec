/** The ways in which a simulated stock can break the assumptions of an assessment. */

const CLEAN = {
  label: 'Nothing is wrong',
  trueM: 0.2,
  /** Of the log catch. */
  catchSd: 0.1,
  /** The share of the catch that is reported, from the middle year on. */
  reported: 1,
  /** The SD of each survey's yearly step in log q, and a rise that both share. */
  drift: 0,
  creep: 0,
  ageCorrelation: 0,
  survivalSd: 0,
  /** Unless a study gives its own. */
  tau: 0,
}

export const MESSY_SCENARIOS = {
  clean: CLEAN,
  'noisy-catch': { ...CLEAN, label: 'The catch is noisy', catchSd: 0.3 },
  misreported: { ...CLEAN, label: 'Half the later catch is not reported', reported: 0.5 },
  'drifting-q': { ...CLEAN, label: "Each survey's catchability wanders", drift: 0.1 },
  'creeping-q': { ...CLEAN, label: 'Both surveys gain 3% a year', creep: 0.03 },
  'wrong-m': { ...CLEAN, label: 'Mortality is 0.45, not the assumed 0.2', trueM: 0.45 },
  'correlated-ages': { ...CLEAN, label: 'Survey errors are correlated between ages', ageCorrelation: 0.7 },
  'survival-error': { ...CLEAN, label: 'Survival has its own error at each age', survivalSd: 0.15 },
  'varying-m': { ...CLEAN, label: 'Mortality varies', tau: 0.12 },
}
export type MessyScenario = keyof typeof MESSY_SCENARIOS
