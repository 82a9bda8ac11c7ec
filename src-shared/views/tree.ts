/**
 * What a result looks like, as plain data. The screen, the terminal and every export draw this one tree.
 * All strings are plain text, never markup.
 */
export type ViewNode = Section | Paragraph | Callout | Facts | Table | Figure

export interface Section {
  kind: 'section'
  /** Stable, so that a report can choose its sections. */
  id: string
  title: string
  children: ViewNode[]
}

export interface Paragraph {
  kind: 'paragraph'
  text: string
  /** `lead` is the answer in a sentence; `aside` is small print. */
  style?: 'lead' | 'aside'
}

export interface Callout {
  kind: 'callout'
  tone: 'info' | 'warning' | 'danger'
  title?: string
  text: string
}

export interface Facts {
  kind: 'facts'
  /** `tiles` are headline numbers; `list` is a two-column list. */
  style: 'tiles' | 'list'
  items: { label: string; value: string; detail?: string }[]
}

export interface Column {
  title: string
  /** A heading over neighbouring columns that share it. */
  group?: string
  /** Decimals shown for numbers. Without it or `significant`, a number is shown as it is. */
  decimals?: number
  significant?: number
  /** Its text can be long, and a terminal may break it over lines. */
  wraps?: boolean
  /** Words that the screen sets off as badges, with the tone of each. */
  badges?: Partial<Record<string, 'accent' | 'warning'>>
}

export interface Table {
  kind: 'table'
  id: string
  title: string
  caption?: string
  /** Says that the numbers are not to be trusted; it goes wherever they are shown, copied or saved. */
  caveat?: string
  columns: Column[]
  rows: (string | number | null)[][]
  /** A long look-up table: folded on screen and left out of the terminal. */
  detail?: boolean
}

export interface Figure {
  kind: 'figure'
  id: string
  title: string
  caption?: string
  caveat?: string
  /** The outcome of the check that it shows. */
  status?: 'pass' | 'caution'
  /** A `small` figure sits in a grid with its neighbours. */
  size: 'wide' | 'half' | 'small'
  chart: ChartSpec
}

export interface Axis {
  label: string
  min?: number
  max?: number
  log?: boolean
  /** Whole-number ticks without thousands separators, for years and ages. */
  whole?: boolean
  /** Names for the values 0, 1, 2 and so on, shown in place of numbers. */
  names?: string[]
}

/** An index into the colour-blind-safe palette, or a colour by its meaning. */
export type Colour = number | 'accent' | 'muted' | 'danger'

export interface ChartPoint {
  x: number
  y: number
  /** A band's upper edge; `y` is its lower. */
  high?: number
  /** A bubble's value, to which its area is proportional. */
  size?: number
  /** An extra line for the tooltip. */
  note?: string
}

export interface Series {
  label: string
  mark: 'line' | 'dashed' | 'faint' | 'points' | 'rings' | 'crosses' | 'band' | 'bars' | 'bubbles'
  colour: Colour
  points: ChartPoint[]
  /** The width of bars, in units of x. */
  barWidth?: number
  inLegend?: boolean
}

export interface ChartSpec {
  x: Axis
  y: Axis
  series: Series[]
  /** Reference lines across the plot. */
  rules?: { axis: 'x' | 'y'; value: number; label?: string; colour?: Colour }[]
}

export interface View {
  title: string
  subtitle?: string
  sections: Section[]
}
