/** The settings of a state-space model, as facts. */
import { baseName } from '../stock/stray-files'
import { capitalised, listed } from '../numbers'
import { describeRuns, quoted } from '../settings/option-text'
import {
  resolveAdditions,
  type Additions,
  type StateSpaceChoices,
  type StateSpaceSettings,
} from '../settings/state-space/settings'
import type { Structure } from '../settings/state-space/structure'
import {
  ageRangeInWords,
  describeGroups,
  F_CORRELATION_WORDS,
  RECRUITMENT_WORDS,
  stepGroups,
} from '../settings/structure-text'
import type { Facts } from './tree'

function onOrOff(setting: boolean | string[]): string {
  if (typeof setting === 'boolean') return setting ? 'On' : 'Off'
  return setting.length > 0 ? `For ${listed(setting.map(quoted))}` : 'Off'
}

type Added = Additions & Pick<StateSpaceChoices, 'varyingAges' | 'fix'>

function deviations({ deviations, ar1, byAge, varyingAges }: Added): string {
  if (deviations === 'none') return 'None'
  const ages = `${byAge ? 'one for each of' : 'shared by'} ${varyingAges ? ageRangeInWords(varyingAges) : 'all ages'}`
  return `${capitalised(deviations)}; ${ages}; ${ar1 ? 'autocorrelated, AR(1)' : 'independent between years'}`
}

function level({ estimateM, mPriorSd, fix }: Added): string {
  if (!estimateM) return fix?.mLevel === undefined ? 'As assumed' : `Fixed at ${fix.mLevel} times the assumed`
  return `Estimated, with ${mPriorSd > 0 ? `a prior of SD ${mPriorSd} on log L` : 'no prior'}`
}

function recruitment({ recruitment, recruitmentBreaks: breaks }: Structure): string {
  const hasPeriods = recruitment === 'mean' && breaks.length > 0
  return `${RECRUITMENT_WORDS[recruitment]}${hasPeriods ? `, which changes after ${listed(breaks.map(String))}` : ''}`
}

/** Years that are scaled alike are named together. */
function catchScaling({ catchScaling, ages }: Structure): string {
  const scaled = catchScaling.filter(({ groups }) => groups.some((group) => group !== null))
  const alike = Map.groupBy(scaled, ({ groups }) => describeGroups(groups, ages[0]))
  const count = new Set(scaled.flatMap(({ groups }) => groups.filter((group) => group !== null))).size
  const parts = [...alike].map(([words, years]) => `${describeRuns(years.map(({ year }) => year))}: ${words}`)
  return count === 0 ? 'None' : `${parts.join('; ')}; ${count} in all`
}

/** All but what belongs to one fleet. */
export function structureFacts(structure: Structure, isEdited = false): Facts['items'] {
  const { file, ignored = [], ages, fGroups, fCorrelation, nSdGroups, meanFAges } = structure
  const groups = (list: Structure['fGroups']): string => capitalised(describeGroups(list, ages[0]))
  return [
    {
      label: 'SAM configuration',
      value: file === undefined ? 'None' : `${baseName(file)}${isEdited ? ', edited' : ''}`,
    },
    ...(ignored.length > 0 ? [{ label: 'Ignored in it', value: ignored.join('; ') }] : []),
    { label: 'Fishing mortality (F)', value: groups(fGroups) },
    { label: 'Steps in log F', value: capitalised(F_CORRELATION_WORDS[fCorrelation]) },
    { label: 'SD of the steps in log F', value: groups(stepGroups(structure)) },
    { label: 'Recruitment', value: recruitment(structure) },
    { label: 'Process error (s)', value: groups(nSdGroups) },
    { label: 'Catch scales', value: catchScaling(structure) },
    { label: 'Mean F', value: `Over ${ageRangeInWords(meanFAges)}` },
  ]
}

export function additionFacts(model: Added): Facts['items'] {
  return [
    { label: 'Model', value: 'State-space' },
    { label: 'Yearly deviations (ε)', value: deviations(model) },
    { label: 'Level of mortality (L)', value: level(model) },
    { label: 'Survey year effects (ω)', value: onOrOff(model.yearEffects) },
    { label: 'Catch year effects (ω)', value: onOrOff(model.catchYearEffects) },
    { label: 'Drift in the surveys (η)', value: onOrOff(model.drift) },
    { label: 'Drift in the catch (η)', value: onOrOff(model.catchDrift) },
  ]
}

export function stateSpaceFacts(model: StateSpaceSettings): Facts['items'] {
  return [...additionFacts(model), ...structureFacts(model.structure)]
}

/** Without the stock that would complete the structure. */
export function stateSpaceChoiceFacts(choices: StateSpaceChoices): Facts['items'] {
  const { structure } = choices
  const given = Object.keys(structure ?? {}).length > 0 ? 'As given' : 'The default'
  const value = structure
    ? (structure.file?.split('/').at(-1) ?? given)
    : 'The stock’s SAM configuration, or else the default'
  return [...additionFacts({ ...choices, ...resolveAdditions(choices) }), { label: 'Structure', value }]
}
