/** A view as one HTML file that needs nothing else: no script, no link, no font. */
import { setImmediate as yieldTurn } from 'node:timers/promises'
import { allNodes } from '@shared/views/nodes'
import { columnGroups, formatCell, isTextColumn } from '@shared/views/table-text'
import type { Facts, Figure, Table, View, ViewNode } from '@shared/views/tree'
import { drawSvg } from './draw'
import { escapeText } from './escape'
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

function tableHtml(table: Table): string {
  const { columns, title, caveat, caption, detail } = table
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
    ? `<details>${element('summary', `Table: ${title}`)}${content}</details>`
    : `<div class="table">${element('h3', title)}${content}</div>`
}

function figureHtml({ title, caveat, caption, status, size, chart }: Figure, svg = ''): string {
  const label = escapeText(`${title}: ${chart.y.label} against ${chart.x.label}`)
  return `<figure class="${size}"><div>${element('h3', status ? `${title}: ${status}` : title)}${element('p', caveat, 'caveat')}</div><div role="img" aria-label="${label}">${svg}</div>${element('figcaption', caption, 'aside')}</figure>`
}

function nodeHtml(node: ViewNode, pictures: Map<Figure, string>): string {
  switch (node.kind) {
    case 'section': {
      const children = node.children.map((child) => nodeHtml(child, pictures))
      return `<section id="${escapeText(node.id)}">${element('h2', node.title)}\n${children.join('\n')}</section>`
    }
    case 'paragraph':
      return element('p', node.text, node.style)
    case 'callout':
      return `<p class="callout ${node.tone}">${element('strong', node.title && `${node.title}. `)}${escapeText(node.text)}</p>`
    case 'facts':
      return factsHtml(node)
    case 'table':
      return tableHtml(node)
    case 'figure':
      return figureHtml(node, pictures.get(node))
  }
}

export async function renderHtml({ title, subtitle, sections }: View): Promise<string> {
  const pictures = new Map<Figure, string>()
  for (const figure of allNodes(sections).filter((node) => node.kind === 'figure')) {
    pictures.set(figure, drawSvg({ chart: figure.chart, ...SIZES[figure.size] }, `f${pictures.size}`))
    // Drawing shares a thread with the app's other calls.
    await yieldTurn()
  }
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
<header><p class="brand">Taufit report</p>${element('h1', title)}${element('p', subtitle, 'subtitle')}</header>
<main>
${sections.map((section) => nodeHtml(section, pictures)).join('\n')}
</main>
</body>
</html>
`
}
