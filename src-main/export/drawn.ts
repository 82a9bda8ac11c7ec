import { EventEmitter } from 'node:events'

export const DRAWING = 'Drawing the figures'

/** Tells of each picture that this thread draws. A thread that writes one report measures its progress by that. */
export const drawn = new EventEmitter<{ picture: [] }>()
