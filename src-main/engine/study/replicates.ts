import type { Replicate } from '@shared/results/study'
import { resolveModel } from '@shared/settings/model'
import type { StudyDesign, Truth } from '@shared/settings/study'
import { DEFAULT_OPTIMISERS } from '../model/climb'
import { buildDesign } from '../model/design'
import { EXIT_REASONS } from '../model/exits'
import { tauOf, withFit } from '../model/peaks'
import { simulatePaperDesign } from './paper'
import { RandomStream } from './random'

/** Simulates and fits replicates `first` up to `first + count` of one scenario. */
export function runReplicates(design: StudyDesign, truth: Truth, first: number, count: number): Replicate[] {
  return Array.from({ length: count }, (_, offset): Replicate => {
    const replicate = first + offset
    const data = simulatePaperDesign(truth, new RandomStream(design.seed, replicate))
    const layout = buildDesign(data, resolveModel(design.model, data.mortalityIsKnown))
    return withFit(layout, DEFAULT_OPTIMISERS, (_, { best, atBound }) => {
      const exit = best.exit === 'converged' ? atBound.exit : best.exit
      return exit === 'converged'
        ? { replicate, tau: tauOf(layout, best) }
        : { replicate, tau: null, failure: EXIT_REASONS[exit] }
    })
  })
}
