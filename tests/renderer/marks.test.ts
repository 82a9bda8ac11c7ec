import { expect, test } from 'vitest'
import { runMarks } from '../../src-renderer/sidebar/marks'

const marksOf = (estimate) => runMarks({ status: 'done', outdated: false, estimate } as never)

test('the sidebar states a fault, counts the other warnings, and accepts a run that lists none', () => {
  const warnings = ['sigma-at-bound', 'm-at-bound', 'negative-mortality']
  expect(marksOf({ converged: true, identified: false, warnings })).toMatchObject([
    { text: 'Not identified' },
    { text: '2 warnings', detail: 'Mortality is at its bound\nMortality is negative in some years' },
  ])
  expect(marksOf({ converged: true, identified: true })).toEqual([])
})
