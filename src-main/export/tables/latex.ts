/** Tables for LaTeX, as `longtable`s with `booktabs` rules. */
import { titleOf, type Numbered, type Report } from '@shared/report/document'
import type { Table } from '@shared/views/tree'
import { TEXT_WIDTH } from '../pages/page'
import { CELL_PADDING, panelsOf, type Panel } from '../pages/panels'
import { definitionsFor, latexText } from './latex-text'
import { HEADING, requireTables, summaryLines, type Line } from './summary'

const PACKAGES = '\\usepackage{array,booktabs,longtable}'

const row = (cells: string[]): string => `${cells.join(' & ')} \\\\`

function groupLines({ groups }: Panel): string[] {
  if (groups.length === 0) return []
  let column = 0
  const rules = groups.map(({ title, span }) => {
    column += span
    return title && `\\cmidrule(lr){${column - span + 1}-${column}}`
  })
  return [
    row(groups.map(({ title, span }) => `\\multicolumn{${span}}{c}{${latexText(title)}}`)),
    rules.join(''),
  ]
}

function panelLines(table: Numbered<Table>, panel: Panel): string[] {
  const { columns, rows, size, note, isContinued } = panel
  const specs = columns.map(({ isText, width, indent }) => {
    const share = ((width - 2 * CELL_PADDING) / TEXT_WIDTH - 0.001).toFixed(3)
    return `>{\\ragged${isText ? 'right' : 'left'}${indent > 0 ? '\\leftskip=1em' : ''}\\arraybackslash}p{${share}\\linewidth}`
  })
  const cell = (text: string, index: number): string =>
    columns[index].isText ? latexText(text) : latexText(text).replace(/^-/, '$$-$$')
  const words = [
    `${latexText(titleOf(table))}${isContinued ? ' (continued)' : ''}.`,
    table.caveat && `\\textbf{${latexText(table.caveat)}}`,
    note && latexText(note),
  ]
  const label = isContinued ? '' : `\\label{tab:${table.id.replace(/[^\w-]/g, '-')}}`
  const head = [
    '\\toprule',
    ...groupLines(panel),
    row(columns.map(({ title }) => latexText(title))),
    '\\midrule',
  ]
  return [
    ...(isContinued ? ['\\addtocounter{table}{-1}'] : []),
    `{\\fontsize{${size}}{${size + 2}}\\selectfont\\setlength{\\tabcolsep}{${CELL_PADDING}pt}\\setlength{\\LTcapwidth}{\\linewidth}`,
    `\\begin{longtable}{${specs.join('\n  ')}}`,
    `\\caption{${words.filter(Boolean).join(' ')}}${label} \\\\`,
    ...[...head, '\\endfirsthead', ...head, '\\endhead', '\\bottomrule', '\\endfoot'],
    ...rows.map((cells) => row(cells.map(cell))),
    '\\end{longtable}}',
    '',
  ]
}

const tableLines = (table: Numbered<Table>): string[] =>
  panelsOf(table, { maxRows: Infinity }).flatMap((panel) => panelLines(table, panel))

/** One table, for `\input` in a document of the user's own. */
export function tableLatex(table: Numbered<Table>): string {
  const lines = tableLines(table)
  return [`% Needs ${PACKAGES} and \\usepackage[T1]{fontenc}`, ...definitionsFor(lines), ...lines].join('\n')
}

function summaryItem([label, text]: Line): string {
  return label === HEADING
    ? `\\bigskip\\item[\\normalsize ${latexText(text)}]\\mbox{}\\nopagebreak`
    : `\\item[${latexText(label)}] ${latexText(text)}`
}

/** A document that compiles by itself. */
export function renderLatex(report: Report): string {
  const appendix = ['\\setcounter{table}{0}', '\\renewcommand{\\thetable}{A\\arabic{table}}']
  const body = [
    '\\begin{description}\\small\\raggedright\\setlength{\\itemsep}{0pt}',
    ...summaryLines(report).map(summaryItem),
    '\\end{description}',
    '',
    ...requireTables(report).flatMap((table) => [
      ...(table.number === 'A1' ? appendix : []),
      ...tableLines(table),
    ]),
  ]
  return [
    '\\documentclass[a4paper]{article}',
    '\\usepackage[T1]{fontenc}',
    '\\usepackage{lmodern}',
    '\\usepackage[margin=2cm]{geometry}',
    PACKAGES,
    ...definitionsFor(body),
    '\\begin{document}',
    ...body,
    '\\end{document}',
    '',
  ].join('\n')
}
