/** A stock is read under the cohort model's data rules. What they drop, the state-space model may well use. */
import { counted } from '../../numbers'
import type { Notice } from '../../stock/messages'
import type { Stock } from '../../stock/stock'

const DROPPING = /^(plus-group|cohort-without-index|index-(plus-group|missing|zero|negative|outside-catch))$/
const OTHERS = ['catch-missing', 'catch-negative', 'biomass-index']

/** Whether its cells are left out of the cohort model, rather than changed. */
export const dropsCells = ({ code }: Notice): boolean => DROPPING.test(code)

export const isCohortRule = (notice: Notice): boolean => dropsCells(notice) || OTHERS.includes(notice.code)

/** `observations` are the cohort model's, unless the stock has only indices of biomass. */
export function describeIndices({ surveys }: Stock, observations: number): string {
  const used = surveys.filter(({ leftOut }) => leftOut === undefined)
  const byAge = used.filter(({ biomass }) => !biomass)
  const [model, own] = byAge.length === 0 && used.length > 0 ? ['state-space', used] : ['cohort', byAge]
  const others = own.length < used.length ? `; ${counted(used.length - own.length, 'survey')} of biomass` : ''
  return `${counted(own.length, 'survey')}, ${counted(observations, 'index', 'indices')} for the ${model} model${others}`
}
