/** All that the command prints. Results go to standard output; the rest goes to standard error. */
import { describePlace, describeProblem, type Notice, type Problem } from '@shared/stock/messages'
import type { View } from '@shared/views/tree'
import { SingleBar } from 'cli-progress'
import { narrowText } from './narrow-text'
import type { GlobalOptions } from './session'
import { clearStatusLine } from './status-line'
import { printable, viewText } from './view-text'

export const EXIT = { fault: 1, badInput: 2, notConverged: 3, cancelled: 130 } as const

/** Ignores a closed pipe, as when the output goes to `head`. Other failures to write are reported. */
export function ignoreBrokenPipes(): void {
  process.stderr.on('error', () => undefined)
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return
    tell(`Error: The output could not be written: ${error.message}`)
    process.exitCode = EXIT.fault
  })
}

/** Prints a line of progress, a note or an error on standard error. */
export function tell(message: string): void {
  clearStatusLine()
  process.stderr.write(`${printable(message)}\n`)
}

/** Adds the flag that deals with a message, in brackets, to the end of its last sentence. */
function withFlag(text: string, flag: string | undefined): string {
  return flag === undefined ? text : `${text.replace(/\.$/, '')} (${flag}).`
}

/** Adds each notice's flag to its message, for the terminal. */
export function withFlags(notices: Notice[]): Notice[] {
  return notices.map((notice) => ({ ...notice, message: withFlag(notice.message, notice.flag) }))
}

export function tellNotices(notices: Notice[]): void {
  for (const { severity, place, message } of withFlags(notices)) {
    tell(
      `${severity === 'warning' ? 'Warning' : 'Note'}: ${place ? `${describePlace(place)}: ` : ''}${message}`,
    )
  }
}

/** A problem's text with its flag added, for the terminal. */
export function explain(problem: Problem): string {
  return withFlag(describeProblem(problem), answerLines(problem).length > 0 ? undefined : problem.flag)
}

/** Each answer to a problem's question, and under it what to type. */
function answerLines({ question }: Problem): string[] {
  return (question?.answers ?? []).flatMap(({ label, detail, flag }) =>
    flag === undefined ? [] : [`  ${label}${detail === undefined ? '' : ` (${detail})`}:`, `    ${flag}`],
  )
}

/** All of a problem, with its answers, as lines. */
export function explainFully(problem: Problem): string[] {
  return [explain(problem), ...answerLines(problem)]
}

function jsonText(value: unknown): string {
  // JSON.stringify does not escape DEL and the C1 control characters, and a terminal would obey them.
  return JSON.stringify(value).replace(
    /\p{Cc}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

export function printJson(value: unknown): void {
  process.stdout.write(`${jsonText(value)}\n`)
}

/** Prints some of the items of one JSON list. */
export function printJsonPart(
  items: unknown[],
  { isFirst, isLast }: Record<'isFirst' | 'isLast', boolean>,
): void {
  process.stdout.write(`${isFirst ? '[' : ','}${jsonText(items).slice(1, -1)}${isLast ? ']\n' : ''}`)
}

/** Waits until a pipe has taken what was printed, which would otherwise pile up in memory. */
export function printed(): Promise<unknown> {
  return new Promise((resolve) => process.stdout.write('', resolve))
}

function terminalWidth(): number | undefined {
  const { isTTY, columns } = process.stdout
  return isTTY && columns >= 40 ? Math.min(columns, 120) : undefined
}

/** Prints a result as JSON, or else as a view or one line of text. */
export function print({ json }: GlobalOptions, value: unknown, readable: () => View | string): void {
  if (json) {
    printJson(value)
    return
  }
  const shown = readable()
  process.stdout.write(
    `${typeof shown === 'string' ? printable(shown) : viewText(shown, terminalWidth() ?? 110)}\n`,
  )
}

/** The same for a view whose tables grow with the number of runs. They are split to fit the terminal, or 80 columns. */
export function printNarrow({ json }: GlobalOptions, value: unknown, readable: () => View): void {
  if (json) printJson(value)
  else process.stdout.write(`${narrowText(readable(), terminalWidth() ?? 80)}\n`)
}

/** The seconds so far show that the work goes on while the bar stands still, as it does during the first fits. */
const BAR_FORMATS = {
  share: '{bar} {value}%{left} ({duration} s)',
  fits: '{bar} {value} of {total} fits{left} ({duration} s)',
}

/** A progress bar on standard error. If that is not a terminal, it prints a line now and then. */
export function progressBar(shows: keyof typeof BAR_FORMATS, logEveryMilliseconds = 5000): SingleBar {
  return new SingleBar({
    format: BAR_FORMATS[shows],
    stream: process.stderr,
    barsize: 30,
    noTTYOutput: true,
    notTTYSchedule: logEveryMilliseconds,
    clearOnComplete: true,
    gracefulExit: false,
    // Without this the bar turns the terminal's line wrapping off, and a killed process would leave it off.
    linewrap: true,
  })
}
