/** A report as one HTML file that needs nothing else: no script, no link, no font. */
import { setImmediate as yieldTurn } from 'node:timers/promises'
import {
  figuresOf,
  headingOf,
  runIn,
  type Block,
  type Equation,
  type Numbered,
  type Report,
} from '@shared/report/document'
import { columnGroups, formatCell, isTextColumn } from '@shared/views/table-text'
import type { WaitControls } from '@shared/results/wait'
import type { Facts, Figure, Table } from '@shared/views/tree'
import { drawSvg } from './draw'
import { DRAWING } from './drawn'
import { equationRuns } from './equation'
import { escapeText } from './escape'
import { describeFigure } from './figure'
import { REPORT_STYLE } from './report-style'

const SIZES: Record<Figure['size'], { width: number; height: number }> = {
  wide: { width: 960, height: 300 },
  half: { width: 470, height: 300 },
  small: { width: 320, height: 200 },
}

/** With more columns than this, a table needs smaller type to fit across a page. */
const ROOMY_COLUMNS = 11

function element(tag: string, text: string | undefined, className = ''): string {
  if (text === undefined) return ''
  return `<${tag}${className && ` class="${className}"`}>${escapeText(text)}</${tag}>`
}

function factsHtml({ style, items }: Facts): string {
  const entries = items.map(
    ({ label, value, detail }) =>
      `<div>${element('dt', label)}${element('dd', value)}${element('dd', detail, 'aside')}</div>`,
  )
  return `<dl class="${style}">${entries.join('')}</dl>`
}

function tableHtml(table: Numbered<Table>): string {
  const { columns, caveat, caption, detail } = table
  const classes = columns.map((_column, index) => (isTextColumn(table, index) ? 'text' : ''))
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell, index) => element(tag, cell, classes[index])).join('')}</tr>`
  const groups = columnGroups(columns).map(({ title: group, span }) =>
    group === ''
      ? `<td colspan="${span}"></td>`
      : `<th colspan="${span}" class="group"><span>${escapeText(group)}</span></th>`,
  )
  const head =
    (columns.some(({ group }) => group) ? `<tr>${groups.join('')}</tr>` : '') +
    row(
      'th',
      columns.map((column) => column.title),
    )
  const body = table.rows.map((values) =>
    row(
      'td',
      values.map((value, index) => formatCell(value, columns[index])),
    ),
  )
  const content = `${element('p', caveat, 'caveat')}<div class="scroll"><table${columns.length > ROOMY_COLUMNS ? ' class="dense"' : ''}><thead>${head}</thead><tbody>${body.join('\n')}</tbody></table></div>${element('p', caption, 'aside')}`
  return detail
    ? `<details>${element('summary', headingOf(table))}${content}</details>`
    : `<div class="table">${element('p', headingOf(table), 'heading')}${content}</div>`
}

function figureHtml(figure: Numbered<Figure>, svg = ''): string {
  const { caveat, caption = '', size } = figure
  const words = `${element('strong', `${headingOf(figure)}.`)} ${escapeText(caption)}${element('p', caveat, 'caveat')}`
  return `<figure class="${size}"><div role="img" aria-label="${escapeText(describeFigure(figure))}">${svg}</div><figcaption class="aside">${words}</figcaption></figure>`
}

function equationHtml(equation: Numbered<Equation>): string {
  const runs = equationRuns(equation).map(({ text, italic, script }) => {
    const run = italic ? element('i', text) : escapeText(text)
    return script ? `<${script}>${run}</${script}>` : run
  })
  return `<p class="equation"><span>${runs.join('')}</span>(${equation.number})</p>`
}

function blockHtml(block: Block, pictures: Map<Figure, string>): string {
  switch (block.kind) {
    case 'subheading':
      return element('h3', block.text)
    case 'paragraph':
      return element('p', block.text, block.style)
    case 'callout':
      return `<p class="callout ${block.tone}">${element('strong', runIn(block))}${escapeText(block.text)}</p>`
    case 'command':
      return element('pre', block.text)
    case 'equation':
      return equationHtml(block)
    case 'facts':
      return factsHtml(block)
    case 'table':
      return tableHtml(block)
    case 'figures':
      return block.figures.map((figure) => figureHtml(figure, pictures.get(figure))).join('\n')
  }
}

export async function renderHtml(
  report: Report,
  { signal, onStage }: Partial<WaitControls> = {},
): Promise<string> {
  const { title, subtitle, caveat } = report
  const pictures = new Map<Figure, string>()
  const figures = figuresOf(report)
  for (const figure of figures) {
    signal?.throwIfAborted()
    onStage?.({ doing: DRAWING, share: pictures.size / figures.length })
    pictures.set(figure, drawSvg({ chart: figure.chart, ...SIZES[figure.size] }, `f${figure.number}`))
    // Drawing shares a thread with the app's other calls.
    await yieldTurn()
  }
  const sections = report.sections.map(({ id, title: heading, blocks }) => {
    const content = [element('h2', heading), ...blocks.map((block) => blockHtml(block, pictures))]
    return `<section id="${escapeText(id)}">${content.join('\n')}</section>`
  })
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="Taufit">
${element('title', title)}
<style>${REPORT_STYLE}</style>
</head>
<body>
<header><p class="brand">Taufit report</p>${element('h1', title)}${element('p', subtitle, 'subtitle')}${element('p', caveat, 'caveat whole')}</header>
<main>
${sections.join('\n')}
</main>
</body>
</html>
`
}
