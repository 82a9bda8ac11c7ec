import { RandomStream } from '../study/random'
import { USES, type Draw } from './scenario'

/** More than a stock's surveys and their copies together. */
const PARTS = 256

/** Each part of a data set has a stream of its own, so that a longer or larger one extends a smaller. */
export function streamOf({ seed, use, replicate }: Draw, part: number): RandomStream {
  return new RandomStream(seed, (replicate * USES.length + USES.indexOf(use)) * PARTS + part)
}
