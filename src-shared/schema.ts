import { z } from 'zod'

// zod compiles validators with `new Function` unless told not to, which the page's CSP forbids.
z.config({ jitless: true })

export { z }

/** A record whose keys are users' names. `z.record` would silently drop one called "__proto__". */
export function byName<Value>(
  schema: z.ZodType<Value>,
): z.ZodType<Record<string, Value>, Record<string, Value>> {
  const isObject = (input: unknown): boolean =>
    typeof input === 'object' && input !== null && !Array.isArray(input)
  return z.custom<Record<string, Value>>(isObject, 'it must be an object').check(({ value, issues }) => {
    for (const [name, entry] of Object.entries(value)) {
      for (const issue of schema.safeParse(entry, { reportInput: true }).error?.issues ?? []) {
        issues.push({ ...issue, path: [name, ...issue.path] } as z.core.$ZodRawIssue)
      }
    }
  })
}

/** A computed number. JSON holds one that is not finite as null, and a fit that went wrong may have some. */
export const computed = z.custom<number>(
  (value) => value === null || typeof value === 'number',
  'it must be a number',
)

/** A name from a set that later versions may add to, and that nothing here acts on. */
export function openName<Name extends string>(): z.ZodType<Name> {
  return z.custom<Name>((name) => typeof name === 'string')
}

export function rows<Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<Shape>> {
  return z.array(z.object(shape))
}

/** A stored run has all its settings, so none may fall back on a default. */
export function withoutDefaults<Schema extends z.ZodObject>(schema: Schema): z.ZodType<z.output<Schema>> {
  const fields = Object.entries(schema.shape).map(([key, field]: [string, unknown]) => [
    key,
    field instanceof z.ZodDefault ? field.unwrap() : field,
  ])
  const required: z.ZodType = z.object(Object.fromEntries(fields))
  return required as z.ZodType<z.output<Schema>>
}
