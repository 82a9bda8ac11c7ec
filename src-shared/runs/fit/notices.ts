import type { Notice } from '../../stock/messages'
import { isStateSpace, type Fit } from './schema'

/** A stock's stored notices include those of the cohort model's data rules, which have these codes. */
const OF_COHORT_RULES = new Set([
  ...['plus-group', 'catch-missing', 'catch-negative', 'cohort-without-index'],
  ...['survey-left-out', 'biomass-index', 'timing-unknown'],
  ...['index-plus-group', 'index-missing', 'index-zero', 'index-negative', 'index-outside-catch'],
])

/** Those from reading the files, and from the data rules of the fit's own model. */
export function noticesOf(fit: Pick<Fit, 'data' | 'result'>): Notice[] {
  const { notices } = fit.data
  if (!isStateSpace(fit)) return notices
  return [...notices.filter(({ code }) => !OF_COHORT_RULES.has(code)), ...fit.result.notices]
}
