import {
  CellStyleModule,
  ClientSideRowModelModule,
  RenderApiModule,
  ScrollApiModule,
  TextEditorModule,
  themeQuartz,
  type ColDef,
  type GridOptions,
} from 'ag-grid-community'
import { MARKS, type GridSheet, type SheetCell, type GridPosition } from './sheet'

export interface GridRow {
  row: number
}

export const GRID_MODULES = [
  ClientSideRowModelModule,
  TextEditorModule,
  CellStyleModule,
  RenderApiModule,
  ScrollApiModule,
]

export const GRID_OPTIONS: GridOptions<GridRow> = {
  theme: themeQuartz.withParams({
    accentColor: 'var(--accent)',
    backgroundColor: 'var(--surface)',
    foregroundColor: 'var(--text)',
    borderColor: 'var(--border)',
    browserColorScheme: 'inherit',
    headerBackgroundColor: 'var(--sunken)',
    headerTextColor: 'var(--muted)',
    fontFamily: 'inherit',
    fontSize: 12,
    dataFontSize: 12,
    headerFontSize: 12,
    headerFontWeight: 600,
    cellHorizontalPadding: 6,
    columnBorder: true,
    headerColumnResizeHandleColor: 'transparent',
    wrapperBorder: false,
    wrapperBorderRadius: 0,
  }),
  rowHeight: 24,
  headerHeight: 26,
  // The grid does not change its own data. It reports an edit, which is made in the draft, where it can be undone.
  readOnlyEdit: true,
  enterNavigatesVerticallyAfterEdit: true,
  stopEditingWhenCellsLoseFocus: true,
  suppressMovableColumns: true,
  suppressRowHoverHighlight: true,
  suppressHeaderFocus: true,
  animateRows: false,
  // Tab leaves the grid; otherwise the keyboard would have to cross every cell to get out.
  tabToNextCell: ({ editing, nextCellPosition }) => (editing && nextCellPosition) || false,
}

const pixels = (characters: number): number => Math.round(characters * 7.6) + 16

export interface GridHooks {
  sheet: () => GridSheet
  editable: () => boolean
  isSelected: (position: GridPosition) => boolean
  /** True if the key was dealt with, so that the grid leaves it alone. */
  takeKey: (event: KeyboardEvent) => boolean
}

/** Cells are looked up as they are drawn, so an edit needs only a refresh and keeps the focus where it is. */
export function columnDefinitions({ sheet, editable, isSelected, takeKey }: GridHooks): ColDef<GridRow>[] {
  const { corner, columns, rowCount, rowTitle } = sheet()
  const titles: ColDef<GridRow> = {
    colId: 'title',
    headerName: corner,
    valueGetter: ({ data }) => data && sheet().rowTitle(data.row),
    width: pixels(Math.max(corner.length - 1, rowTitle(rowCount - 1).length, 4)),
    pinned: 'left',
    cellClass: 'row-title',
    cellAriaRole: 'rowheader',
    suppressNavigable: true,
    resizable: false,
  }
  const values = columns.map(({ title, width }, column): ColDef<GridRow> => {
    const positionOf = (data?: GridRow): GridPosition => ({ row: data?.row ?? 0, column })
    // Cache the last cell, since the grid asks about each a dozen times in a row, once for each mark.
    let last: { sheet: GridSheet; data?: GridRow; cell: SheetCell } | undefined
    function cellOf(data?: GridRow): SheetCell {
      if (last?.sheet !== sheet() || last.data !== data)
        last = { sheet: sheet(), data, cell: sheet().cellAt(positionOf(data)) }
      return last.cell
    }
    return {
      colId: String(column),
      headerName: title,
      minWidth: pixels(Math.max(width, title.length)),
      maxWidth: 220,
      flex: 1,
      editable,
      valueGetter: ({ data }) => cellOf(data).text,
      valueFormatter: ({ data }) => cellOf(data).shown ?? cellOf(data).text,
      suppressKeyboardEvent: ({ event, editing }) => !editing && takeKey(event),
      cellClassRules: {
        ...Object.fromEntries(
          MARKS.map((mark) => [
            `is-${mark}`,
            ({ data }: { data?: GridRow }) => cellOf(data).marks[mark] === true,
          ]),
        ),
        'is-selected': ({ data }) => isSelected(positionOf(data)),
      },
    }
  })
  return [titles, ...values].map((column) => ({ ...column, sortable: false, cellDataType: false }))
}
