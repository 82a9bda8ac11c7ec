import { pathToFileURL } from 'node:url'
import { renderWord } from '@main/export/pages/word'
import { expect, test } from 'vitest'
import { scratchFolder } from '../hosts/scratch'
import { runProgram, skipAsMissing } from '../support/programs'

/** Each is wider in Arial than in the PDF's font. */
const WORDS = ['Rosenbrock', 'ICES', 'JUVENILES', 'Þorskur', 'Собрано', '1995–2004']

test('a narrow column in Word has room for its words', async (context) => {
  if (!/Arial|Liberation Sans|Arimo/.test(runProgram(context, 'fc-match', ['Arial'])))
    skipAsMissing(context, 'no font with Arial’s widths is installed')
  // The prose takes all the room that the other columns do not need.
  const prose = 'and so on '.repeat(30)
  const tableOf = (columns, cells) => ({
    ...{ kind: 'table', id: 'a', number: '1', title: 'Words' },
    columns: [...columns, { title: 'Prose' }],
    rows: [[...cells, prose]],
  })
  const blocks = [
    tableOf(
      WORDS.map(() => ({ title: 'a' })),
      WORDS,
    ),
    tableOf(
      WORDS.map((title) => ({ title })),
      WORDS.map(() => 1),
    ),
    tableOf(
      WORDS.map((group) => ({ title: 'a', group })),
      WORDS.map(() => 1),
    ),
  ]
  const folder = scratchFolder({
    'a.docx': await renderWord({ title: 'A', sections: [{ title: 'B', blocks }] }),
  })
  const profile = `-env:UserInstallation=${pathToFileURL(folder)}/profile`
  runProgram(context, 'soffice', [profile, '--headless', '--convert-to', 'pdf', 'a.docx'], folder)
  const text = runProgram(context, 'pdftotext', ['-raw', 'a.pdf', '-'], folder)
  expect(text.split(/\s+/).filter((word) => WORDS.includes(word))).toEqual(blocks.flatMap(() => WORDS))
})
