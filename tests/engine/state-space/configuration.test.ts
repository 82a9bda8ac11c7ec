import { completeStructure } from '@shared/settings/state-space/defaults'
import { readSamConfiguration } from '@shared/settings/state-space/read-sam'
import { writeSamConfiguration } from '@shared/settings/state-space/write-sam'
import { expect, test } from 'vitest'
import { AUTUMN, EGGS, fit, refusalOf, simulated, SPRING } from './support'

const { stock } = simulated(8)
const [{ text }] = stock.configurations
const configured = (text) => ({ ...stock, configurations: [{ file: 'model.cfg', text }] })
const read = (text) => completeStructure(readSamConfiguration({ file: 'model.cfg', text }, stock), stock)
const withKey = (key, value) => `${text.replace(new RegExp(`\\$${key}\\n[^$]*`), '')}\n$${key}\n${value}\n`

test('every setting survives being written for SAM and read back', () => {
  const structure = completeStructure(
    {
      file: 'model.cfg',
      fGroups: [null, 0, 1, 2, 2, 2, 3, 3],
      fSdGroups: [null, 0, 0, 1, 1, 1, 1, 1],
      fCorrelation: 'equal',
      nSdGroups: [0, 1, 1, 1, 1, 1, 1, 2],
      recruitment: 'mean',
      recruitmentBreaks: [2020],
      catchScaling: [{ year: 2021, groups: [0, 0, 0, 0, 1, 1, 1, 1] }],
      meanFAges: [3, 6],
      fleets: {
        [SPRING]: {
          errors: 'unstructured',
          plusGroup: true,
          powerGroups: [0, null, null, null, null, null, null, null],
        },
        [AUTUMN]: { errors: 'ar', distanceGroups: [0, 1, 1, 1, 1, 1, 1, null] },
        [EGGS]: { measures: 'total-biomass' },
      },
    },
    stock,
  )
  expect(read(writeSamConfiguration(structure, stock))).toEqual(structure)
})

test.for([
  ['Windows line ends', text.replaceAll('\n', '\r\n')],
  [
    'tabs and comments',
    text.replaceAll(' ', '\t').replaceAll(/(\$\w+)\n/g, '$1\n# A comment, with $ and 12 in it\n'),
  ],
  ["an old file's one plus group", withKey('maxAgePlusGroup', '1')],
  ['newer keys that are off', `${text}\n$fracMixF\n0\n$keyXtraSd\n\n$logNMeanAssumption\n0 0\n`],
])('a configuration with %s reads the same', ([, variant]) => {
  expect(read(variant)).toEqual(read(text))
})

test.for([
  ['maxAge', '10', /model\.cfg.*\$maxAge is 10.*oldest age of the catch is 8/],
  ['keyLogFpar', '0 1 2\n3 4 5', /model\.cfg.*\$keyLogFpar.*a row for each of the catch and 3 surveys/],
  ['keyVarLogN', '0 1 1 1 1 1 1 x', /model\.cfg.*\$keyVarLogN.*"x"/],
  ['maxAgePlusGroup', '2', /\$maxAgePlusGroup holds 2/],
  ['stockRecruitmentModelCode', '-1', /\$stockRecruitmentModelCode is "-1"/],
  ['corFlag', '0 3', /\$corFlag is "0 3"/],
  ['fbarRange', '4 12', /model\.cfg.*\$fbarRange/],
  ['obsCorStruct', '"ID" "ID" "XY" "ID"', /\$obsCorStruct.*"XY"/],
])('a faulty $%s is refused by name', ([key, value, message]) => {
  expect(refusalOf(configured(withKey(key, value)))).toMatch(message)
})

test.for([
  ['corFlag', '3'],
  ['stockRecruitmentModelCode', '61'],
  ['fracMixN', '0.05'],
  ['obsLikelihoodFlag', '"LN" "ALN" "LN" "LN"'],
  ['mortalityModel', '1'],
  ['someKeyOfALaterSam', '2'],
])('$%s %s is refused, unless the user goes on without it', ([key, value]) => {
  const unsupported = configured(withKey(key, value))
  expect(refusalOf(unsupported)).toContain(`$${key} asks for`)
  const { warnings } = fit(unsupported, { preset: 'assessment', ignoreUnsupported: true })
  expect(warnings.find(({ code }) => code === 'unsupported-ignored').message).toContain(`$${key}`)
})

test('a configuration that is written back names what the fit went on without', () => {
  const treated = { file: 'model.cfg', text: withKey('keyBiomassTreat', '-1 -1 -1 1') }
  const written = writeSamConfiguration(
    completeStructure(readSamConfiguration(treated, stock, true), stock),
    stock,
  )
  expect(written).toMatch(/# The fit went on without \$keyBiomassTreat \(treatment 1/)
  expect(written).toMatch(/\n\$keyBiomassTreat\n( +-1){4}\n/)
})

test('several configurations are a choice, unless a structure is given', () => {
  const configurations = ['a.cfg', 'b.cfg'].map((file) => ({ file, text }))
  expect(refusalOf({ ...stock, configurations })).toContain('"a.cfg" and "b.cfg"')
  expect(refusalOf({ ...stock, configurations }, { structure: {} })).toBeUndefined()
})
