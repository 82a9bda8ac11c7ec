import type { Equation } from '@shared/report/document'

export interface EquationRun {
  text: string
  italic: boolean
  script?: 'sub' | 'sup'
}

/** A letter that stands alone is a variable; words such as "log" stay upright. */
const VARIABLE = /((?<![A-Za-z])[A-Za-zα-ορ-ω]\u0304?(?![A-Za-z]))/

/** Splits an equation into runs of styled text, which HTML, PDF and Word can all typeset and Word can edit. */
export function equationRuns({ text }: Equation): EquationRun[] {
  return text.split(/([_^]\{[^}]*\})/).flatMap((piece, at) => {
    const script = at % 2 === 0 ? undefined : piece.startsWith('_') ? ('sub' as const) : ('sup' as const)
    return (script ? piece.slice(2, -1) : piece)
      .split(VARIABLE)
      .map((run, index) => ({ text: run, italic: index % 2 === 1, script }))
      .filter((run) => run.text !== '')
  })
}
