import { parameterInWords } from '@shared/settings/option-text'
import { fixedValueOf, listFixed, type Fix, type FixedValue } from '@shared/settings/options'
import { PARAMETER_NAMES, PARAMETERS, SCALES, type ParameterKey } from '@shared/settings/parameters'
import { CATCH } from '@shared/settings/state-space/structure'
import type { GraphBuilder, Node } from '../../../laplace/graph/builder'
import type { Parameter } from '../../interface'
import type { OptionFault } from '../../option-faults'

interface Entry {
  node: Node
  /** The places that share it, in the order in which they were asked for. */
  keys: Map<string, ParameterKey>
}

export interface StateSpaceParameter extends Parameter {
  /** On the search scale. */
  upper: number
  fixedAt?: number
  /** All that share it. */
  places: ParameterKey[]
}

const byPlace = (a: ParameterKey, b: ParameterKey): number =>
  (a.at ?? 0) - (b.at ?? 0) || (a.withAge ?? 0) - (b.withAge ?? 0)

/** A model's parameters. Each is made when an equation first asks for it, so there is none that nothing uses. */
export class ParameterSet {
  private readonly entries = new Map<string, Entry>()
  private readonly fixed: FixedValue[]

  constructor(
    private readonly graph: GraphBuilder,
    fix: Fix | undefined,
    /** In their order. */
    private readonly names: string[],
  ) {
    this.fixed = listFixed(fix)
  }

  /** The node of a parameter, on its search scale. Keys with the same `group` share one. */
  get(key: ParameterKey, group?: number): Node {
    const place = `${key.at} ${key.withAge} ${key.name}`
    const id = `${key.parameter} ${group ?? place}`
    const entry = this.entries.get(id) ?? {
      node: this.graph.parameter(),
      keys: new Map<string, ParameterKey>(),
    }
    this.entries.set(id, entry)
    entry.keys.set(place, key)
    return entry.node
  }

  /** One number for every survey is not for the catch. */
  fixedValue(key: ParameterKey): number | undefined {
    return fixedValueOf(
      key.name === CATCH ? this.fixed.filter(({ name }) => name === CATCH) : this.fixed,
      key,
    )
  }

  /** In the table's order, each under the first place that it covers. The graph must be compiled. */
  list(): StateSpaceParameter[] {
    const byOwner = (a: ParameterKey, b: ParameterKey): number =>
      this.names.indexOf(a.name ?? '') - this.names.indexOf(b.name ?? '') || byPlace(a, b)
    const listed = [...this.entries.values()].map(({ node, keys }): StateSpaceParameter => {
      const places = [...keys.values()].sort(byOwner)
      const [key] = places
      const { scale, lower, upper } = PARAMETERS[key.parameter]
      const { toVariable } = SCALES[scale]
      const fixed = this.fixedValuesOf(keys).at(0)
      return {
        ...key,
        places,
        variable: node.index,
        isFixed: fixed !== undefined,
        ...(fixed !== undefined && { fixedAt: toVariable(fixed) }),
        lower: lower === undefined ? -Infinity : toVariable(lower),
        upper: upper === undefined ? Infinity : toVariable(upper),
      }
    })
    return listed.sort(
      (a, b) => PARAMETER_NAMES.indexOf(a.parameter) - PARAMETER_NAMES.indexOf(b.parameter) || byOwner(a, b),
    )
  }

  /** Fixed values that meet no parameter, or that disagree about one. A variance fixed at 0 has left the model. */
  *faults(): Generator<OptionFault> {
    const all = [...this.entries.values()].flatMap(({ keys }) => [...keys.values()])
    for (const one of this.fixed) {
      const isSwitchedOff =
        one.value === 0 &&
        PARAMETERS[one.parameter].scale === 'square' &&
        this.names.includes(one.name ?? CATCH)
      if (isSwitchedOff || all.some((key) => fixedValueOf([one], key) !== undefined)) continue
      yield [
        `fix.${one.parameter}`,
        `the model does not have ${parameterInWords(one, false)}.`,
        'Remove the setting, or change the model so that it has.',
      ]
    }
    for (const { keys } of this.entries.values()) {
      const [key] = keys.values()
      if (new Set(this.fixedValuesOf(keys)).size > 1)
        yield [
          `fix.${key.parameter}`,
          `${parameterInWords(key, false)} is shared, and is given different values.`,
          'Give it one, or split its group.',
        ]
    }
  }

  private fixedValuesOf(keys: Entry['keys']): number[] {
    return this.fixed.length === 0 ? [] : [...keys.values()].flatMap((key) => this.fixedValue(key) ?? [])
  }
}
