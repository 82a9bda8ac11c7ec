/** Words the answers to a question as what to type. */
import { isAbsolute, join, relative, resolve } from 'node:path'
import { shellWord } from '@shared/report/command'
import { partsOfAnswer, type Problem } from '@shared/stock/messages'
import type { InputFiles } from './data-files'
import { statOf } from './write-files'

const ROLE_FLAGS = new Map([
  ['catch', '--catch'],
  ['survey', '--survey'],
  ['mortality', '--mortality'],
  ['configuration', '--config'],
])

/** The path of a file or folder that is named from the parent of `given`, written as the user wrote that. */
export function pathBeside(given: string, name: string): string {
  const whole = resolve(given, '..', name)
  const within = relative(given, whole)
  const path = within.startsWith('..')
    ? isAbsolute(given)
      ? whole
      : relative('.', whole)
    : join(given, within)
  return path.startsWith('-') ? `./${path}` : path
}

/** `given` is the path that was given without a flag, and `paths` names the other files. */
export function withAnswerFlags(
  problem: Problem,
  given: string | undefined,
  paths: InputFiles['paths'] = new Map(),
): Problem {
  const { question } = problem
  if (question?.key !== 'role') return problem
  const flagFor = (id: string, role: string): string => {
    const flag = ROLE_FLAGS.get(role)
    const beside = given === undefined ? undefined : pathBeside(given, id)
    const path =
      beside !== undefined && statOf(beside)?.isFile()
        ? beside
        : [...paths].find(([, name]) => name === id)?.[0]
    return flag && path !== undefined ? `${flag} ${shellWord(path)}` : `--role ${shellWord(`${id}=${role}`)}`
  }
  const answers = question.answers.map((answer) => {
    const { stock, value } = answer
    if (given !== undefined && stock?.folder !== undefined)
      return { ...answer, flag: shellWord(pathBeside(given, stock.folder)) }
    const flags = partsOfAnswer(question, answer).map((id) => flagFor(id, value))
    return {
      ...answer,
      flag: [...flags, ...(stock ? [`--stock-name ${shellWord(stock.name)}`] : [])].join(' '),
    }
  })
  const remedy = answers.some(({ stock }) => stock)
    ? 'Give the folder of one or add its flags, or fit them all with "taufit batch".'
    : problem.remedy
  return { ...problem, remedy, question: { ...question, answers } }
}
