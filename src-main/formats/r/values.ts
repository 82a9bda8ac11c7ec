/** R's data as plain values. A vector is decoded only when it is asked for, since most of a workspace never is. */
export type Attributes = ReadonlyMap<string, RValue>

/** Null is NA. */
export type Scalar = number | string | null

export type RValue = { attributes: Attributes } & (
  | { type: 'number' | 'logical' | 'string'; length: number; values: () => Scalar[] }
  | { type: 'list'; items: RValue[] }
  | { type: 'pairlist'; items: RValue[]; tags: string[] }
  | { type: 'symbol'; name: string }
  /** An S4 object's slots are its attributes. `other` is code, an environment or a pointer, which is never kept. */
  | { type: 'null' | 's4' | 'other' }
)

export type RVector = Extract<RValue, { length: number }>

export function isVector(value: RValue | undefined): value is RVector {
  return value !== undefined && 'values' in value
}

export function attribute(value: RValue | undefined, name: string): RValue | undefined {
  return value?.attributes.get(name)
}

/** A vector's values, with a factor's as their labels. */
export function scalarsOf(value: RValue | undefined): Scalar[] {
  if (!isVector(value)) return []
  const levels = attribute(value, 'levels')
  if (value.type !== 'number' || !isVector(levels)) return value.values()
  const labels = levels.values()
  return value.values().map((code) => (typeof code === 'number' ? (labels[code - 1] ?? null) : null))
}

export function numbersOf(value: RValue | undefined): (number | null)[] {
  return scalarsOf(value).map((each) => (typeof each === 'number' ? each : null))
}

/** NA is empty. */
export function stringsOf(value: RValue | undefined): string[] {
  return scalarsOf(value).map((each) => String(each ?? ''))
}

export function classesOf(value: RValue | undefined): string[] {
  return stringsOf(attribute(value, 'class'))
}

export function namesOf(value: RValue | undefined): string[] {
  if (value?.type === 'pairlist') return value.tags
  // An array of one dimension, as tapply gives, keeps its names as dimnames.
  return dimensionsOf(value).length === 1 ? labelsOf(value, 0) : stringsOf(attribute(value, 'names'))
}

export function itemsOf(value: RValue | undefined): RValue[] {
  return value && 'items' in value ? value.items : []
}

/** A list's members by name. Of two with one name, R takes the first. */
export function membersOf(value: RValue | undefined): Map<string, RValue> {
  const names = namesOf(value)
  const members = new Map<string, RValue>()
  itemsOf(value).forEach((item, at) => {
    if (names[at] && !members.has(names[at])) members.set(names[at], item)
  })
  return members
}

/** A named vector's numbers, without those that are NA. */
export function namedNumbers(value: RValue | undefined): Map<string, number> {
  const names = namesOf(value)
  return new Map(numbersOf(value).flatMap((number, at) => (number === null ? [] : [[names[at], number]])))
}

/** An array's extents. Empty if it is no array of values, or they do not fit its length. */
export function dimensionsOf(value: RValue | undefined): number[] {
  if (!isVector(value)) return []
  const extents = numbersOf(attribute(value, 'dim')).map((extent) => extent ?? NaN)
  const isSound = extents.every((extent) => Number.isInteger(extent) && extent > 0)
  return isSound && extents.reduce((product, extent) => product * extent, 1) === value.length ? extents : []
}

/** The labels along one dimension of an array. Empty if it has none. */
export function labelsOf(value: RValue | undefined, dimension: number): string[] {
  const labels = stringsOf(itemsOf(attribute(value, 'dimnames')).at(dimension))
  return labels.length === dimensionsOf(value).at(dimension) ? labels : []
}
