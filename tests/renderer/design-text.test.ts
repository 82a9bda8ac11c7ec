import { STUDY_PRESETS, studyDesignSchema } from '@shared/settings/study'
import { expect, test } from 'vitest'
import { designToForm, readDesign } from '../../src-renderer/screens/study/design-text'
import { STARTING_POINTS } from '../../src-renderer/screens/study/starting-points'

const table1 = studyDesignSchema.parse(STUDY_PRESETS['paper-table-1'])
const form = designToForm(table1)
const read = (typed) => readDesign({ ...form, text: { ...form.text, ...typed } })

const ownStock = {
  generator: { kind: 'fit', run: 3, qDrift: [-0.02, 0.02] },
  estimators: [{ calibrate: 99 }],
  measure: ['power'],
  nullReplicates: 500,
}

test.each([...STARTING_POINTS, { label: 'A fit', design: ownStock }])(
  '$label comes back from its form unchanged',
  (point) => {
    const design = studyDesignSchema.parse(point.design)
    expect(readDesign(designToForm(design))).toEqual({ design, errors: {} })
  },
)

test.each(['0.1, 0.2', '0.1,0.2', ' .1  2e-1 ', '0.1; 0.2;', '0.1\t0.2'])('%j is a list', (tau) => {
  expect(read({ tau }).design.generator.tau).toEqual([0.1, 0.2])
})

test('commas part whole numbers in a list, and thousands in a count', () => {
  const { design } = read({ years: '10,20', replicates: '2,000' })
  expect([design.generator.years, design.replicates]).toEqual([[10, 20], 2000])
})

test.each([
  ['tau', '1,2', 'decimals with a point'],
  ['tau', '0.2 0,1', 'decimals with a point'],
  ['years', '100,000', 'whole numbers'],
  ['replicates', '2.000', 'could be 2000 or 2'],
  ['tau', '', 'from 0 to 2'],
  ['tau', '0.1, x', 'from 0 to 2'],
  ['tau', '0.1, 0.10', 'listed twice'],
  ['available', '50', 'up to 1'],
  ['years', '10.5', 'whole numbers'],
  ['replicates', '1,5', 'whole number'],
  ['replicates', '0', 'whole number'],
  ['seed', '-1', 'whole number'],
])('%s = %j is refused at its field', (key, text, reason) => {
  expect(read({ [key]: text })).toEqual({ errors: { [key]: expect.stringContaining(reason) } })
})

test('a study past the limit is refused with its size', () => {
  expect(read({ replicates: '2000000' }).errors.size).toContain('18,000,000 fits')
})
