import { z } from '@shared/schema'
import type { Figure } from '@shared/views/tree'

const axis = z.looseObject({ label: z.string(), min: z.number().optional(), max: z.number().optional() })
const colour = z.union([z.int().min(0), z.enum(['accent', 'muted', 'danger'])])

/** What drawing relies on. Other keys pass through. */
export const figureSchema: z.ZodType<Figure> = z.looseObject({
  kind: z.literal('figure'),
  id: z.string(),
  title: z.string(),
  caption: z.string().optional(),
  caveat: z.string().optional(),
  size: z.enum(['wide', 'half', 'small']),
  chart: z.looseObject({
    x: axis,
    y: axis,
    series: z.array(
      z.looseObject({
        label: z.string(),
        mark: z.enum(['line', 'dashed', 'faint', 'points', 'rings', 'crosses', 'band', 'bars', 'bubbles']),
        colour,
        points: z.array(z.looseObject({ x: z.number(), y: z.number() })),
      }),
    ),
    rules: z.array(z.looseObject({ axis: z.enum(['x', 'y']), value: z.number() })).optional(),
  }),
})
