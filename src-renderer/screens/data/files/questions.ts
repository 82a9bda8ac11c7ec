import { withAnswer } from '@shared/stock/loading'
import type { Answer, Problem, Question } from '@shared/stock/messages'
import type { DataDraft } from '../draft'

/** Whether it asks which files to use, or whether to sum them. That is no fault of the files. */
export function isChoiceOfFiles(problem: Problem): problem is Problem & { question: Question } {
  return problem.question?.key === 'role' || problem.question?.key === 'fleets'
}

/** The draft of one of several stocks. It keeps only that stock's folder, if it has one. */
export function draftOfStock({ files, choices }: DataDraft, question: Question, answer: Answer): DataDraft {
  const folder = answer.stock?.folder
  return {
    files: folder === undefined ? files : files.filter(({ name }) => name.startsWith(`${folder}/`)),
    choices: withAnswer(choices, question, answer),
  }
}
