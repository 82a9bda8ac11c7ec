import type { Notice, Problem, Question } from '@shared/stock/messages'
import type { Place } from '@shared/stock/stock'

export const MAX_PER_KIND = 20
/** This many faults of one kind in a file are shown as one message. */
const MIN_ALIKE = 4
const MAX_QUOTE_LENGTH = 60

/** Collects every problem and notice of one loading. Past 20 of a kind in a file, the rest are only counted. */
export class ReadLog {
  readonly notices: Notice[] = []
  private readonly kinds = new Map<string, { listed: Problem[]; count: number }>()
  private total = 0

  refuse(problem: Problem): void {
    const key = `${problem.code} ${problem.place?.file ?? ''}`
    const kind = this.kinds.get(key) ?? { listed: [], count: 0 }
    this.kinds.set(key, kind)
    if (kind.count++ < MAX_PER_KIND) kind.listed.push(problem)
    this.total++
  }

  /** Records a problem that the user can settle by choosing one of the question's answers. */
  ask(problem: Problem, question: Question): void {
    this.refuse({ ...problem, question, flag: question.flag })
  }

  inform(code: string, message: string, place?: Place): void {
    this.notices.push({ code, severity: 'info', message, place })
  }

  warn(code: string, message: string, place?: Place, flag?: string): void {
    this.notices.push({ code, severity: 'warning', message, place, flag })
  }

  get problemCount(): number {
    return this.total
  }

  get problems(): Problem[] {
    return [...this.kinds.values()].flatMap(({ listed: own, count }) => {
      const isMany = count >= MIN_ALIKE && own.every(({ place, question }) => place?.line && !question)
      const alike = isMany ? { alike: { code: own[0].code, count } } : {}
      const listed = own.map((problem) => ({ ...problem, ...alike }))
      if (count === listed.length) return listed
      const file = listed[0].place?.file
      const rest: Problem = {
        code: 'more-problems',
        place: file === undefined ? undefined : { file },
        cause: `It has ${counted(count - listed.length, 'more problem')} of the same kind.`,
        remedy: 'Put these right to see the rest.',
        ...alike,
      }
      return [...listed, rest]
    })
  }
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** A user's text, short and free of control characters, for a message. */
export function quoted(text: string): string {
  const short = text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text
  return `"${short.replace(/\p{Cc}/gu, ' ')}"`
}

export function quotedList(texts: string[], most = 12): string {
  return texts.slice(0, most).map(quoted).join(', ') + (texts.length > most ? ', …' : '')
}
