import { STUDY_PRESETS, type StudyChoices } from '@shared/settings/study'

export const STARTING_POINTS: { label: string; design: StudyChoices }[] = [
  { label: 'The paper’s Table 1', design: STUDY_PRESETS['paper-table-1'] },
  { label: 'Optimisers (Table 6.2)', design: STUDY_PRESETS['paper-table-6.2'] },
  {
    label: 'Longer series',
    design: {
      generator: { kind: 'paper', tau: [0, 0.05, 0.1], years: [10, 20, 40] },
      model: { preset: 'paper' },
      measure: ['coverage', 'power'],
      replicates: 500,
    },
  },
  {
    label: 'Ignored year effects',
    design: {
      generator: { kind: 'fished', tau: [0, 0.1], omega: [0, 0.2] },
      estimators: [{ name: 'Year effects' }, { name: 'No year effects', model: { yearEffects: false } }],
      replicates: 200,
    },
  },
  {
    label: 'Calibrated intervals',
    design: {
      generator: { kind: 'paper', tau: [0.05, 0.1], available: 0.5 },
      model: { preset: 'paper' },
      estimators: [{ name: 'Profile' }, { name: 'Calibrated', calibrate: true }],
      measure: ['coverage'],
      replicates: 100,
    },
  },
  {
    label: 'Faulty catches',
    design: {
      generator: { kind: 'fished', tau: 0.1, catchError: [0, 0.3], underReporting: [0, 0.4] },
      replicates: 200,
    },
  },
  {
    label: 'Three models, messy stocks',
    design: {
      generator: { kind: 'messy', scenario: ['clean', 'misreported', 'creeping-q', 'varying-m'] },
      estimators: [
        { name: 'State-space', model: { family: 'state-space' } },
        {
          name: 'Plain assessment',
          model: { family: 'state-space', preset: 'assessment', deviations: 'proportional' },
        },
        { name: 'Cohort' },
      ],
      measure: ['power'],
      replicates: 50,
      nullReplicates: 99,
    },
  },
]
