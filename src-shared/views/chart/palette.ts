import type { Colour } from '../tree'

export type Theme = 'light' | 'dark'

export interface Palette {
  accent: string
  muted: string
  danger: string
  text: string
  faintText: string
  grid: string
  axis: string
  surface: string
  /** After Okabe and Ito, adjusted for contrast with the surface. */
  series: string[]
}

export const PALETTES: Record<Theme, Palette> = {
  light: {
    accent: '#0f766e',
    muted: '#687673',
    danger: '#c2410c',
    text: '#17201f',
    faintText: '#55625f',
    grid: '#ecf0f0',
    axis: '#b3bdbc',
    surface: '#ffffff',
    series: ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#8f8400', '#444444'],
  },
  dark: {
    accent: '#2dd4bf',
    muted: '#9baaa7',
    danger: '#fb923c',
    text: '#e4eae9',
    faintText: '#9baaa7',
    grid: '#273030',
    axis: '#4b5958',
    surface: '#181f1f',
    series: ['#56b4e9', '#e69f00', '#2fc79c', '#e39ac3', '#7d93f5', '#f47f37', '#f0e442', '#cccccc'],
  },
}

export function colourOf(colour: Colour, palette: Palette, opacity = 1): string {
  const hex = typeof colour === 'number' ? palette.series[colour % palette.series.length] : palette[colour]
  const alpha = Math.round(255 * opacity)
  return opacity === 1 ? hex : hex + alpha.toString(16).padStart(2, '0')
}
