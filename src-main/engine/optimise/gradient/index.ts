import type { CommonOptions, MethodDefinition } from '../method'

export type GradientOptions = CommonOptions

export const GRADIENT_METHODS: MethodDefinition<GradientOptions>[] = []
