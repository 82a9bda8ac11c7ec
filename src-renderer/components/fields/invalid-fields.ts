/** Lets a form know that a field inside it, however deep, shows text that cannot be used. */
import {
  computed,
  inject,
  onScopeDispose,
  provide,
  shallowReactive,
  type ComputedRef,
  type InjectionKey,
} from 'vue'

type InvalidTest = () => boolean

const REGISTRIES: InjectionKey<Set<InvalidTest>[]> = Symbol('invalid fields')

export const INVALID_ENTRIES = 'Put the marked entries right first.'

/** Whether any field below the calling component is invalid. */
export function useInvalidFields(): ComputedRef<boolean> {
  return provideOwnFields(inject(REGISTRIES, []))
}

/** The same, but of the forms around it only those in `outer` are told. */
export function provideOwnFields(outer: Set<InvalidTest>[] = []): ComputedRef<boolean> {
  const checks = shallowReactive(new Set<InvalidTest>())
  provide(REGISTRIES, [...outer, checks])
  return computed(() => [...checks].some((isInvalid) => isInvalid()))
}

export function registerField(isInvalid: InvalidTest): void {
  for (const checks of inject(REGISTRIES, [])) {
    checks.add(isInvalid)
    onScopeDispose(() => checks.delete(isInvalid))
  }
}
