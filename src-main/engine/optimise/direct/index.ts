import type { CommonOptions, MethodDefinition } from '../method'

export type DirectOptions = CommonOptions

export const DIRECT_METHODS: MethodDefinition<DirectOptions>[] = []
