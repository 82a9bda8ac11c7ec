/** Word's own tables, which stay editable, for tables and facts. */
import { titleOf, type Numbered } from '@shared/report/document'
import type { Facts, Figure, Table as ViewTable } from '@shared/views/tree'
import {
  BorderStyle,
  Paragraph,
  SimpleField,
  Table,
  TableBorders,
  TableCell,
  TableLayoutType,
  TableRow,
  TextRun,
  WidthType,
  type IBorderOptions,
  type ITableCellOptions,
  type ParagraphChild,
} from 'docx'
import { groupFill, COLOURS, TEXT_WIDTH } from './page'
import { CELL_PADDING, isShort, panelHeading, panelsOf, type Panel } from './panels'
import { arialWidth } from '../fonts'
import { hex, twips } from './word-styles'

const rule = (colour: string): IBorderOptions => ({ style: BorderStyle.SINGLE, size: 4, color: hex(colour) })

interface TableOptions {
  widths: number[]
  rows: ITableCellOptions[][]
  headerRows?: number
  padding?: [across: number, down: number]
  ruled?: boolean
}

export function grid({
  widths,
  rows,
  headerRows = 0,
  padding = [CELL_PADDING, 1.5],
  ruled,
}: TableOptions): Table {
  const [across, down] = padding.map(twips)
  const columnWidths = widths.map(twips)
  const lines = {
    top: rule(COLOURS.rule),
    bottom: rule(COLOURS.rule),
    insideHorizontal: rule(COLOURS.hairline),
  }
  return new Table({
    layout: TableLayoutType.FIXED,
    width: { size: columnWidths.reduce((sum, width) => sum + width), type: WidthType.DXA },
    columnWidths,
    margins: { left: across, right: across, top: down, bottom: down },
    borders: { ...TableBorders.NONE, ...(ruled && lines) },
    rows: rows.map(
      (cells, row) =>
        new TableRow({
          ...(row < headerRows && { tableHeader: true }),
          cantSplit: true,
          children: cells.map((cell) => new TableCell(cell)),
        }),
    ),
  })
}

/** An empty paragraph to follow a table, since Word joins two tables that touch. */
export const gap = (): Paragraph => new Paragraph({ style: 'Gap' })

/** A caption whose number is a Word field, so that Word can renumber captions and list them. */
export function captionRuns(node: Numbered<ViewTable | Figure>): ParagraphChild[] {
  const word = node.kind === 'table' ? 'Table' : 'Figure'
  const series = node.number.replace(/\d+$/, '')
  return [
    new TextRun(`${word} ${series}`),
    new SimpleField(`SEQ ${word}${series} \\* ARABIC`, node.number.slice(series.length)),
    new TextRun(`. ${titleOf(node)}`),
  ]
}

export function caveatParagraphs(caveat: string | undefined, keepNext = false): Paragraph[] {
  return caveat === undefined ? [] : [new Paragraph({ text: caveat, style: 'Caveat', keepNext })]
}

function panelGrid(panel: Panel, isDense: boolean): Table {
  const { columns, groups, rows, size, note } = panel
  const whole = isShort(panel)
  const cell = (
    text: string,
    alignment: 'left' | 'center' | 'right',
    keepNext: boolean,
    bold?: true,
  ): ITableCellOptions => ({
    children: [
      new Paragraph({
        style: 'TableText',
        alignment,
        keepNext,
        children: [new TextRun({ text, bold, size: 2 * size })],
      }),
    ],
  })
  const side = (index: number): 'left' | 'right' => (columns[index].isText ? 'left' : 'right')
  const inset = (index: number): Pick<ITableCellOptions, 'margins'> =>
    columns[index].indent > 0 ? { margins: { left: twips(CELL_PADDING + columns[index].indent) } } : {}
  const upper = groups.map(({ title, span }, index) => ({
    ...cell(title, 'center', true, true),
    columnSpan: span,
    ...(title && { shading: { fill: hex(groupFill(index)) } }),
  }))
  const titles = columns.map(({ title }, index) => ({
    ...cell(title, side(index), true, true),
    ...inset(index),
    borders: { bottom: rule(COLOURS.rule) },
  }))
  const head = upper.length > 0 ? [upper, titles] : [titles]
  const keeps = (row: number): boolean => (row === rows.length - 1 ? note !== undefined : whole)
  return grid({
    widths: columns.map(({ width }) => width),
    rows: [
      ...head,
      ...rows.map((texts, row) =>
        texts.map((text, index) => ({ ...cell(text, side(index), keeps(row)), ...inset(index) })),
      ),
    ],
    headerRows: head.length,
    padding: [CELL_PADDING, isDense ? 0.5 : 1.8],
    ruled: true,
  })
}

export function tableParts(table: Numbered<ViewTable>): (Paragraph | Table)[] {
  return panelsOf(table, { measure: arialWidth }).flatMap((panel) => [
    new Paragraph({
      style: 'Caption',
      keepNext: true,
      children: panel.isContinued ? [new TextRun(panelHeading(table, panel))] : captionRuns(table),
    }),
    ...caveatParagraphs(table.caveat, true),
    panelGrid(panel, table.detail ?? false),
    panel.note ? new Paragraph({ text: panel.note, style: 'Aside' }) : gap(),
  ])
}

export function factsTable({ style, items }: Facts): Table {
  if (style === 'list') {
    const cell = (text: string, name: string, row: number): ITableCellOptions => ({
      children: [new Paragraph({ text, style: name, keepNext: row < items.length - 1 })],
    })
    const rows = items.map(({ label, value, detail }, row) => [
      cell(label, 'Label', row),
      cell(detail ? `${value} (${detail})` : value, 'TableText', row),
    ])
    return grid({ widths: [150, TEXT_WIDTH - 150], rows, ruled: true })
  }
  const divider = { style: BorderStyle.SINGLE, size: 24, color: 'FFFFFF' }
  const tiles = (texts: string[], name: string): ITableCellOptions[] =>
    texts.map((text) => ({
      shading: { fill: hex(COLOURS.tint) },
      borders: { right: divider },
      children: [new Paragraph({ text, style: name, keepNext: true })],
    }))
  const rows = [
    tiles(
      items.map(({ label }) => label),
      'Label',
    ),
    tiles(
      items.map(({ value }) => value),
      'Headline',
    ),
    tiles(
      items.map(({ detail = '' }) => detail),
      'Label',
    ),
  ]
  return grid({ widths: items.map(() => TEXT_WIDTH / items.length), rows, padding: [5, 2] })
}
