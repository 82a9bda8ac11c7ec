import { expect, test } from 'vitest'
import { PAPER_DATA, workspace } from './support'

test('flags name the tables of biology, and inspect reports them', async () => {
  const { json, write } = workspace()
  const found = await json(
    'inspect',
    ...PAPER_DATA,
    ...['--stock-weights', write('a.csv', '1;2\n1,250;2,500\n'), '--decimal', 'a.csv=comma'],
    ...['--maturity', write('b.csv', '1,2,3\n0,0.5,1\n')],
    ...['--f-before-spawning', write('c.csv', '0.25\n')],
    ...['--catch-weights', write('d.csv', 'year,1,2\n1,0.5,heavy\n')],
  )
  const years = found.catch.lastYear - found.catch.firstYear + 1
  expect(found.biology).toMatchObject({
    stockWeight: { lastAge: 2, sum: 3.75 * years },
    maturity: { lastAge: 3, sum: 1.5 * years },
    fBeforeSpawning: { firstYear: found.catch.firstYear },
  })
  expect(found.unreadable).toMatchObject([
    { table: 'catchWeight', place: { file: 'd.csv', line: 2, column: 3 } },
  ])
})
