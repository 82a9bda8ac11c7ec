import { explain, withFlags } from '@main/hosts/cli/output'
import { describeProblem, noticeText } from '@shared/stock/messages'
import { expect, test } from 'vitest'
import { CATCH, load, SURVEY, TUNING } from './support'

test.each([
  ['--catch FILE', { 't.dat': TUNING }],
  ['--catch FILE', { 'catch_a.csv': CATCH, 'catch_b.csv': CATCH.replace('340', '34') }],
  ['--catch FILE', { 'a.csv': `${CATCH}\n\n${CATCH}` }, { parts: { 'a.csv': { role: 'catch' } } }],
  ['--survey FILE', { 'catch.csv': CATCH, 'a.dat': TUNING, 'b.dat': TUNING.replace('125', '126') }],
  ['--decimal [FILE=]point|comma', { 'catch.csv': 'year;1;2\n1990;1,234;567\n' }],
  ['--layout [FILE=]years-down|years-across', { 'catch.csv': ',1,2,3\n1,10,20,30\n2,40,50,60\n' }],
  ['--value-column [FILE=]NAME', { 'catch.csv': 'year,age,a,b\n1990,1,5,4\n' }],
])('only the command line words a problem with %s', async (flag, files, choices = {}) => {
  const [problem] = (await load(files, choices)).problems
  expect(describeProblem(problem)).not.toContain('--')
  expect(explain(problem)).toBe(`${describeProblem(problem).slice(0, -1)} (${flag}).`)
})

test.each([
  ['--survey FILE', { 'catch.csv': CATCH, 'survey.csv': SURVEY, 'x.csv': CATCH }],
  ['--survey FILE', { 'catch.csv': CATCH, 'survey_SE.csv': SURVEY }],
  ['--value-column [FILE=]NAME', { 'catch.csv': 'year,age,catch,cv\n1990,1,5,4\n' }],
])('only the command line words a notice with %s', async (flag, files) => {
  const [notice] = (await load(files)).notices
  const [printed] = withFlags([notice])
  expect(notice.message).not.toContain('--')
  expect(printed.message).toContain(`(${flag}).`)
})

test('a stored notice that has its flag in its text is shown without it', () => {
  const message = 'If it is a survey, give it that role (--survey FILE).'
  expect(noticeText({ message })).toBe('If it is a survey, give it that role.')
})
