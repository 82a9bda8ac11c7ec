import type { z } from './schema'
import { labelOf, type SettingProblem } from './settings/labels'
import { InputError } from './stock/messages'

const MAX_PROBLEMS = 20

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

/** A key's path, and the rest of the sentence that begins with its name. */
type ParseFault = [path: PropertyKey[], predicate: string]

function faultsOf(issue: Issue, parent: PropertyKey[]): ParseFault[] {
  const path = [...parent, ...issue.path]
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => [[...path, key], 'is not a known key.'])
  }
  if (issue.code === 'custom' && typeof issue.params?.predicate === 'string') {
    return [[path, issue.params.predicate]]
  }
  if (issue.code === 'invalid_union' && 'options' in issue && issue.options) {
    return [[path, `must be ${issue.options.map(describeValue).join(' or ')}.`]]
  }
  if (issue.code === 'invalid_union' && issue.errors.length > 0) {
    // The alternative that was meant is the one of the right type with the fewest faults.
    const distance = (issues: Issue[]): number =>
      issues.some((inner) => inner.code === 'invalid_type' && inner.path.length === 0)
        ? Infinity
        : issues.length
    const closest = issue.errors.reduce((best, next) => (distance(next) < distance(best) ? next : best))
    return closest.flatMap((inner) => faultsOf(inner, path))
  }
  if (issue.input === undefined) return [[path, `is missing: it ${requirement(issue)}.`]]
  const isSize = 'origin' in issue && typeof issue.input !== 'number'
  return [[path, `${requirement(issue)}${isSize ? '' : `, but is ${describeValue(issue.input)}`}.`]]
}

/** A file is put right by its keys, so a screen names those too. */
function problemOf([path, predicate]: ParseFault, file: string | undefined): SettingProblem {
  const subject = path.length > 0 ? `"${describeKey(path)}"` : 'The value'
  return {
    code: 'invalid-input',
    cause: `${subject} ${predicate}`,
    ...(file === undefined
      ? { onScreen: { cause: `“${labelOf(path)}” ${predicate}` } }
      : { place: { file } }),
  }
}

/** Validates a value, or throws an InputError that names each faulty key and the file or flag it came from. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  sourceName?: string,
): z.output<Schema> {
  const parsed = schema.safeParse(value, { reportInput: true })
  if (parsed.success) return parsed.data
  const faults = parsed.error.issues.slice(0, MAX_PROBLEMS).flatMap((issue) => faultsOf(issue, []))
  throw new InputError(faults.slice(0, MAX_PROBLEMS).map((fault) => problemOf(fault, sourceName)))
}
