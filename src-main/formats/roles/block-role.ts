import { BIOLOGY_NOUNS, isSpawningShare } from '@shared/stock/biology'
import { listed } from '@shared/numbers'
import { quoted } from '../read-log'
import { textAt, type Sheet } from '../sheet'
import { RANK, setAside, type BiologyProposal, type RoleProposal } from '../source'
import { biologyColumns } from '../tables/biology-columns'
import { filledLines, type TableBlock } from '../tables/blocks'
import { columnsOf } from '../tables/entries'
import { numberColumns } from '../tables/value-column'
import { biologyIn, proposeBiology, signInFileName, signInTitle } from './biology-hints'
import { hintInName, proposeFrom, proposeFromFileName, proposeFromTitle, wordsOf } from './hints'

const LINES_SAMPLED = 50
const OUTPUT_HEADING = /\b(log ?)?(pred(icted|ictions?)?|fit(ted)?|res(id(uals?)?)?)\b/

interface BlockContext {
  /** The text in the table's corner cell, unless that is just "year" or "age". */
  label: string
  /** Whether it is the only table in its file or sheet, so that their name describes it. */
  isAlone: boolean
}

function valueHeadings(sheet: Sheet, block: TableBlock): string[] {
  const lines = filledLines(sheet, {
    ...block,
    top: block.line + 1,
    bottom: Math.min(block.bottom, block.line + LINES_SAMPLED),
  })
  return numberColumns(sheet, block, lines).map(({ text }) => text)
}

/**
 * Proposes a table's role from its headings, its title and the names of its sheet and file. Null if none of them
 * says.
 */
export function proposeForBlock(
  sheet: Sheet,
  block: TableBlock,
  { label, isAlone }: BlockContext,
): RoleProposal | null {
  const isLong = block.shape === 'long' || block.shape === 'yearly'
  const headings = isLong ? valueHeadings(sheet, block) : [label]
  const byTitle = proposeFromTitle(block.title)
  const bySheet = proposeFrom(hintInName(sheet.sheet ?? ''), "Its sheet's name")
  const byFile = proposeFromFileName(sheet.file)
  // The heading "N" can stand for any numbers. It means stock numbers only in a wide table's corner, and only if no
  // name says that the table is a catch or a survey.
  const isNamed = [byTitle, bySheet, byFile].some(
    (found) => found?.role === 'survey' || found?.role === 'catch',
  )
  const byHeadings = headings.flatMap((text) =>
    (isLong || (isAlone && isNamed)) && /^n$/i.test(text)
      ? []
      : (proposeFrom(hintInName(text), `Its heading ${quoted(text)}`) ?? []),
  )
  const byHeading =
    byHeadings.find(({ role }) => role !== 'ignore') ??
    (byHeadings.length === headings.length ? byHeadings.at(0) : undefined)
  // Beside predicted values, a heading such as "Index" or "Catch" is of a model's output.
  const isOutput = isLong && !isNamed && headings.some((text) => OUTPUT_HEADING.test(wordsOf(text)))
  if (isOutput) return setAside("It has predicted values or residuals, so it holds a model's results.")
  const names = isAlone ? [bySheet, sheet.sheet === undefined ? byFile : undefined] : []
  const columns = columnsOf(sheet, block)
  const byColumns: RoleProposal | undefined =
    (columns.timing ?? columns.start)
      ? { role: 'survey', reason: 'It has a column of timings.', rank: RANK.plain }
      : undefined
  const evidence = [...names, byHeading, byTitle, bySheet, byFile].filter((found) => found !== undefined)
  // Evidence that the table is not needed wins: "catch.csv" with a column of weights holds weights, and so does
  // "weights.csv" with a column "catch".
  const proposal =
    [...names, byHeading].find((found) => found?.role === 'ignore') ??
    byColumns ??
    (isLong ? byHeading : undefined) ??
    evidence.at(0)

  const asCovariates = evidence.find(({ role }) => role === 'covariates')
  if (asCovariates && ['yearly', 'years-down'].includes(block.shape)) return asCovariates
  if (block.shape === 'yearly') {
    return proposal?.role === 'mortality' && headings.length === 1
      ? proposal
      : setAside(
          `It has years but no ages.${proposal?.role === 'survey' ? ' If it is an index of biomass, give it the role of a survey.' : ''}`,
        )
  }
  if (block.shape === 'one-row' || (block.shape === 'long' && !columns.year && !columns.cohort)) {
    return proposal?.role === 'mortality' ? proposal : setAside('It has ages but no years.')
  }
  if (proposal && !['timing', 'covariates'].includes(proposal.role)) return proposal
  if (!columns.survey) return null
  const isWeak = hintInName(textAt(sheet, block.line, columns.survey))?.role !== 'survey'
  return { role: 'survey', reason: 'It has a column of survey names.', rank: RANK.plain, isWeak }
}

/** Which tables of biology it holds. The nearest sign counts most: a heading, then its title, sheet and file. */
export function proposeBiologyForBlock(
  sheet: Sheet,
  block: TableBlock,
  { label, isAlone }: BlockContext,
): BiologyProposal | null | undefined {
  const bySheet = { hint: biologyIn(sheet.sheet ?? ''), origin: "Its sheet's name" }
  const names = [bySheet, signInFileName(sheet.file)]
  const name = sheet.sheet === undefined ? names[1] : bySheet
  if (isAlone && name.hint === 'other') return null
  const roles = [...new Set(biologyColumns(sheet, block).map(({ role }) => role))]
  if (roles.length > 0) {
    const reason = `Its headings say that it holds ${listed(roles.map((role) => BIOLOGY_NOUNS[role]))}.`
    return { role: roles.length > 1 ? 'biology' : roles[0], reason }
  }
  const headings = block.shape === 'long' ? valueHeadings(sheet, block) : [label]
  const byHeading =
    headings.length === 1
      ? [{ hint: biologyIn(headings[0]), origin: `Its heading ${quoted(headings[0])}` }]
      : []
  const byTitle = signInTitle(block.title)
  // A sheet's name may be that of only one of its tables, and a workbook's of only one of its sheets.
  const isNamedOtherwise = [label, block.title, sheet.sheet ?? ''].some(
    (text) => hintInName(text) && !biologyIn(text),
  )
  const signs = isAlone ? [...byHeading, name, byTitle] : [...byHeading, byTitle]
  const proposal = proposeBiology(isNamedOtherwise ? signs : [...signs, ...names])
  return block.shape !== 'yearly' || isSpawningShare(proposal?.role) ? proposal : null
}
