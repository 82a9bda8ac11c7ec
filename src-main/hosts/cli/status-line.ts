/** Says on standard error what a command is busy with, once it has kept the user waiting. */
import { printable } from './view-text'

/** A terminal has one line that is redrawn. Anything else, such as a log, gets a new line now and then. */
const SECONDS = { terminal: { first: 1, next: 0.2 }, log: { first: 2, next: 5 } }
const CLEAR_LINE = '\r\x1b[K'

/** Only the latest of these is shown. */
const open: StatusLine[] = []
let isDrawn = false

/** Makes way for other output. A line that is still open comes back by itself. */
export function clearStatusLine(): void {
  if (isDrawn) process.stderr.write(CLEAR_LINE)
  isDrawn = false
}

export class StatusLine {
  private readonly timer = setInterval(() => this.draw(), 200).unref()
  private readonly pace = process.stderr.isTTY ? SECONDS.terminal : SECONDS.log
  private readonly started: number
  private nextAt = this.pace.first

  /** `waited` is the seconds that have passed already. */
  constructor(
    public text: string,
    waited = 0,
  ) {
    this.started = performance.now() - 1000 * waited
    open.push(this)
  }

  stop(): void {
    clearInterval(this.timer)
    if (open.includes(this)) open.splice(open.indexOf(this), 1)
    clearStatusLine()
  }

  /** A timer does this, unless the work keeps the main thread too busy for timers. */
  draw(): void {
    const seconds = (performance.now() - this.started) / 1000
    if (seconds < this.nextAt || open.at(-1) !== this) return
    this.nextAt = seconds + this.pace.next
    const line = `${printable(this.text)} (${Math.floor(seconds)} s)`
    const { isTTY, columns } = process.stderr
    // A line that wrapped could not be cleared.
    process.stderr.write(isTTY ? CLEAR_LINE + line.slice(0, (columns || 80) - 1) : `${line}\n`)
    isDrawn = isTTY
  }
}

/** For the command's own work, which Ctrl-C ends by itself. The service's calls need none. */
export async function withStatus<Result>(
  text: string,
  work: (line: StatusLine) => Promise<Result> | Result,
): Promise<Result> {
  const line = new StatusLine(text)
  try {
    return await work(line)
  } finally {
    line.stop()
  }
}
