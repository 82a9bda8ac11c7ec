import type { z } from './schema'
import { InputError, type Problem } from './stock/messages'

const MOST_PROBLEMS = 20

type Issue = z.core.$ZodIssue

function describeKey(path: PropertyKey[]): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
  return steps.join('').replace(/^\./, '')
}

function describeValue(value: unknown): string {
  if (Array.isArray(value)) return 'a list'
  if (typeof value === 'object' && value !== null) return 'an object'
  if (typeof value !== 'string') return String(value)
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)
}

const TYPE_NAMES: Partial<Record<string, string>> = {
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
}

function describeLimit(side: 'least' | 'most', limit: unknown, issue: { origin: string }): string {
  const unit = issue.origin === 'string' ? 'characters' : 'items'
  if (issue.origin !== 'string' && issue.origin !== 'array') return `must be at ${side} ${String(limit)}`
  return side === 'least' && limit === 1
    ? 'must not be empty'
    : `must have at ${side} ${String(limit)} ${unit}`
}

function requirement(issue: Issue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`
    case 'invalid_value':
      return `must be ${issue.values.map(describeValue).join(' or ')}`
    case 'too_small':
      return issue.inclusive ? describeLimit('least', issue.minimum, issue) : `must be above ${issue.minimum}`
    case 'too_big':
      return issue.inclusive ? describeLimit('most', issue.maximum, issue) : `must be below ${issue.maximum}`
    default:
      return `is not valid (${issue.message})`
  }
}

function describeIssue(issue: Issue, parent: PropertyKey[]): string[] {
  const path = [...parent, ...issue.path]
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => `"${describeKey([...path, key])}" is not a known key.`)
  }
  if (issue.code === 'invalid_union' && 'options' in issue && issue.options) {
    return [`"${describeKey(path)}" must be ${issue.options.map(describeValue).join(' or ')}.`]
  }
  if (issue.code === 'invalid_union' && issue.errors.length > 0) {
    // The alternative that was meant is the one of the right type with the fewest faults.
    const distance = (issues: Issue[]): number =>
      issues.some((inner) => inner.code === 'invalid_type' && inner.path.length === 0)
        ? Infinity
        : issues.length
    const closest = issue.errors.reduce((best, next) => (distance(next) < distance(best) ? next : best))
    return closest.flatMap((inner) => describeIssue(inner, path))
  }
  const subject = path.length > 0 ? `"${describeKey(path)}"` : 'The value'
  if (issue.input === undefined) return [`${subject} is missing: it ${requirement(issue)}.`]
  const isSize = 'origin' in issue && typeof issue.input !== 'number'
  return [`${subject} ${requirement(issue)}${isSize ? '' : `, but is ${describeValue(issue.input)}`}.`]
}

/** Validates a value, or throws an InputError that names each faulty key and the file or flag it came from. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  sourceName?: string,
): z.output<Schema> {
  const parsed = schema.safeParse(value, { reportInput: true })
  if (parsed.success) return parsed.data
  const causes = parsed.error.issues.slice(0, MOST_PROBLEMS).flatMap((issue) => describeIssue(issue, []))
  const place = sourceName === undefined ? {} : { place: { file: sourceName } }
  throw new InputError(
    causes.slice(0, MOST_PROBLEMS).map((cause): Problem => ({ code: 'invalid-input', cause, ...place })),
  )
}
