import type { Stock, Survey } from '@shared/stock/stock'
import { sourceKey, withSurveyRenamed, type DataDraft } from './draft'

function standsWhere(survey: Survey, old: Survey): boolean {
  const start = old.cells.find(({ line }) => line !== undefined)
  return (
    sourceKey(survey.source) === sourceKey(old.source) &&
    survey.cells.some(({ line, column }) => line === start?.line && column === start?.column)
  )
}

/**
 * A survey is renamed by its part's options, or by a correction to its name in the file. Either way its values stay
 * where they were, which is how two readings of the same files show it.
 */
export function withRenames(draft: DataDraft, before: Stock, after: Stock): DataDraft {
  const gone = before.surveys.filter((old) => !after.surveys.some(({ name }) => name === old.name))
  return gone.reduce((renamed, old) => {
    const successor = after.surveys.find((survey) => standsWhere(survey, old))
    const isNew = successor && !before.surveys.some(({ name }) => name === successor.name)
    return isNew ? withSurveyRenamed(renamed, old.name, successor.name) : renamed
  }, draft)
}
