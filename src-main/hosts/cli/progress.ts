import { SingleBar } from 'cli-progress'

/** On standard error. Where that is not a terminal, it prints a line every few seconds. */
export function progressBar(format: string): SingleBar {
  return new SingleBar({
    format,
    stream: process.stderr,
    barsize: 30,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    clearOnComplete: true,
    gracefulExit: false,
    // Otherwise it turns the terminal's wrapping off, and a kill would leave it so.
    linewrap: true,
  })
}
