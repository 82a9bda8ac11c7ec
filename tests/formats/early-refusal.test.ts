import { loadStock } from '@main/formats'
import { expect, test } from 'vitest'

/** Over 2 MB in few lines, through a column of remarks. */
function hugeTable(valueOf, yearOf = (k) => 1500 + Math.floor(k / 10)) {
  const rows = Array.from(
    { length: 5000 },
    (_, k) => `${yearOf(k)},${k % 10},${valueOf(k)},${'remark '.repeat(65)}`,
  )
  return `year,age,catch,comment\n${rows.join('\n')}\n`
}
const load = (bytes, ...others) => loadStock([{ name: 'catch.csv', bytes }, ...others], {})
const codes = ({ problems }) => [...new Set(problems.map(({ code }) => code))]

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
])(
  'a huge malformed table in %s is refused from its beginning, with the faults of other files',
  async (_, encode) => {
    const survey = {
      name: 'survey.csv',
      bytes: Buffer.from('year,age,index\n1500,1,2\n1501,1,2x\n1502,1,3\n'),
    }
    const { problems } = await load(encode(hugeTable((k) => (k % 5 ? 7 : '7x'))), survey)
    expect(problems[0]).toMatchObject({
      code: 'not-a-number',
      place: { file: 'catch.csv', line: 2, column: 3 },
    })
    expect(problems[20].cause).toContain('only its beginning')
    expect(problems[21].place).toMatchObject({ file: 'survey.csv', line: 3 })
  },
)

test('a huge table is read whole unless its beginning settles the matter', async () => {
  expect((await load(Buffer.from(hugeTable(() => 7)))).stock.catch.cells).toHaveLength(5000)
  const twoSlips = await load(Buffer.from(hugeTable((k) => (k % 4999 ? 7 : '7x'))))
  expect(twoSlips.problems.map(({ place }) => place.line)).toEqual([2, 5001])
  const tooLong = await load(
    Buffer.from(
      hugeTable(
        () => 7,
        (k) => 1000 + 3 * k,
      ),
    ),
  )
  expect(codes(tooLong)).toEqual(['too-many-years', 'more-problems'])
})
