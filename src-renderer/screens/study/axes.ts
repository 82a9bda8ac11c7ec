/** The form's fields for a generator's values. Each takes a list, and so is an axis of the study's grid. */
import { GENERATOR_SCHEMAS, type GeneratorKind, type TruthKey } from '@shared/settings/study'
import { LIMITS } from '@shared/stock/limits'

export interface GridAxis {
  key: TruthKey
  help: string
  expected: string
  whole?: boolean
  /** Whether it simulates a flaw in the data that no fitted model allows for. */
  isFault?: boolean
}

const whole = (min: number, max: number): Pick<GridAxis, 'expected' | 'whole'> => ({
  expected: `whole numbers from ${min} to ${max}`,
  whole: true,
})
const range = (min: number, max: number): Pick<GridAxis, 'expected'> => ({
  expected: `numbers from ${min} to ${max}`,
})

export const AXES: GridAxis[] = [
  {
    key: 'tau',
    help: 'The standard deviation of yearly mortality.',
    ...range(0, 2),
  },
  {
    key: 'available',
    help: 'The rest are dropped at random.',
    expected: 'numbers above 0, up to 1',
  },
  { key: 'years', help: 'The length of the series.', ...whole(2, LIMITS.years) },
  { key: 'cohorts', help: 'All live through every year.', ...whole(1, LIMITS.ages) },
  { key: 'ages', help: 'From 1, with no plus group.', ...whole(2, LIMITS.ages) },
  { key: 'surveys', help: 'Each sees every cohort.', ...whole(1, LIMITS.surveys) },
  { key: 'M', help: 'Per year.', ...range(0, 2) },
  { key: 'F', help: 'Per year, from age 3.', ...range(0, 3) },
  {
    key: 'sigma',
    help: 'On the log scale.',
    expected: 'numbers above 0, up to 5',
  },
  {
    key: 'omega',
    help: 'Shared by a survey’s cohorts.',
    ...range(0, 5),
  },
  {
    key: 'qDrift',
    help: '0.02 is 2% more each year, in all surveys.',
    ...range(-0.5, 0.5),
    isFault: true,
  },
  {
    key: 'qWalk',
    help: 'The SD of each survey’s yearly step in log q.',
    ...range(0, 1),
    isFault: true,
  },
  {
    key: 'catchError',
    help: 'The SD of each log catch.',
    ...range(0, 2),
    isFault: true,
  },
  {
    key: 'underReporting',
    help: 'In the later half of the years.',
    expected: 'numbers from 0 to below 1',
    isFault: true,
  },
]

export function axesOf(kind: GeneratorKind): GridAxis[] {
  return AXES.filter(({ key }) => key in GENERATOR_SCHEMAS[kind].shape)
}

export function mayBeBlank(kind: GeneratorKind, { key, isFault = false }: GridAxis): boolean {
  return isFault || kind === 'fit' || (kind === 'messy' && key === 'tau')
}
