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
