import { range } from '@shared/numbers'
import type { Band } from '../../../laplace/problem'
import type { Design } from '../design'

/**
 * The years and the cohorts' sizes in the order of time, each size at the year in which its chain starts. An index
 * depends on no more than one chain's length of years, and nor do all those that share a year effect.
 */
export function bandOf({ chains: { anchor, source }, data, model }: Design): Band {
  const anchors = range(anchor.length).filter((node) => node > 0 && anchor[node] === node)
  // Chains that start in the same year then keep the order of their neighbours.
  if (model.anchor === 'survivors') anchors.reverse()
  const members = [
    ...anchors.map((node) => ({ variable: source[node], time: source[node + 1] })),
    ...range(data.yearCount).map((year) => ({ variable: year, time: year })),
  ].sort((a, b) => a.time - b.time)
  return {
    variables: members.map(({ variable }) => variable),
    times: members.map(({ time }) => time),
    reach: anchor.reduce((longest, start, node) => Math.max(longest, node - start), 1),
  }
}
