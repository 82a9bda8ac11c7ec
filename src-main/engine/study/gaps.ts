import type { ModelData, SurveyIndex } from '../models/cohort/data/model-data'

/** Leaves out the cohorts and surveys that kept no index, as the data rules do. It renumbers the indices in place. */
export function dropUnseen(data: ModelData): ModelData {
  return {
    ...data,
    cohorts: keepSeen(data.cohorts, data.indices, 'cohort'),
    surveys: keepSeen(data.surveys, data.indices, 'survey'),
  }
}

function keepSeen<Item>(items: Item[], indices: SurveyIndex[], key: 'cohort' | 'survey'): Item[] {
  const isSeen = new Array<boolean>(items.length).fill(false)
  for (const index of indices) isSeen[index[key]] = true
  if (!isSeen.includes(false)) return items
  let kept = 0
  const numbers = isSeen.map((seen) => (seen ? kept++ : -1))
  for (const index of indices) index[key] = numbers[index[key]]
  return items.filter((_, number) => isSeen[number])
}
