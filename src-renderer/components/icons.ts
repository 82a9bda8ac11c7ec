/** Outlines on a 16 × 16 grid. */
export const ICONS = {
  bin: 'M2.5 4h11M6 4V2.5h4V4M4 4l.7 9.5h6.6L12 4M6.7 6.5V11M9.3 6.5V11',
  alert: 'M8 2.2 14.3 13.3H1.7ZM8 6.5v3M8 11.4v.1',
  check: 'm3 8.5 3.2 3.2L13 4.8',
  chevron: 'm6 3.5 4.5 4.5L6 12.5',
  clipboard: 'M5.5 3H3.5v11h9V3h-2M5.5 2h5v2.5h-5Z',
  close: 'm4 4 8 8M12 4l-8 8',
  compare: 'M2.5 3h4.3v10H2.5ZM9.2 3h4.3v10H9.2Z',
  copy: 'M5.5 5.5h8v8h-8ZM10.5 5.5v-3h-8v8h3',
  download: 'M8 2v8M4.7 7 8 10.3 11.3 7M2.5 13.5h11',
  file: 'M9.5 1.8h-6v12.4h9V4.8ZM9.3 2v3h3',
  folder: 'M1.8 3.3h4.4l1.5 1.7h6.5v7.7H1.8Z',
  forest: 'M2 4h7M6 8h8M3.5 12h6M5.5 2.8v2.4M10 6.8v2.4M6.5 10.8v2.4',
  help: 'M8 1.8a6.2 6.2 0 1 0 0 12.4A6.2 6.2 0 0 0 8 1.8ZM6.2 6.4a1.8 1.8 0 1 1 2.7 1.5c-.6.4-.9.6-.9 1.3M8 11.2v.1',
  info: 'M8 1.8a6.2 6.2 0 1 0 0 12.4A6.2 6.2 0 0 0 8 1.8ZM8 7.4v3.6M8 5v.1',
  keep: 'M4 2h8v12l-4-3-4 3Z',
  list: 'M2.5 4h.1M2.5 8h.1M2.5 12h.1M5.5 4h8M5.5 8h8M5.5 12h8',
  monitor: 'M2 3h12v8H2ZM6 13.7h4',
  moon: 'M13.5 9.5a5.8 5.8 0 1 1-7-7 5 5 0 0 0 7 7Z',
  more: 'M3 7.5v1M8 7.5v1M13 7.5v1M2.5 8h1M7.5 8h1M12.5 8h1',
  plus: 'M8 3v10M3 8h10',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9ZM10.4 10.4 14 14',
  sun: 'M8 5.3a2.7 2.7 0 1 0 0 5.4 2.7 2.7 0 0 0 0-5.4ZM8 1.3v1.4M8 13.3v1.4M1.3 8h1.4M13.3 8h1.4M3.3 3.3l1 1M11.7 11.7l1 1M3.3 12.7l1-1M11.7 4.3l1-1',
  undo: 'M5.5 2.5 2.5 5.5l3 3M2.8 5.5H10a3.75 3.75 0 0 1 0 7.5H6',
  upload: 'M8 10.5v-8M4.7 5.5 8 2.2l3.3 3.3M2.5 10.5v3h11v-3',
} as const

export type IconName = keyof typeof ICONS
