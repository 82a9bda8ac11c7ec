import { SingleBar } from 'cli-progress'

const FORMATS = { share: '{bar} {value}%{left}', fits: '{bar} {value} of {total} fits{left}' }

/** On standard error. Where that is not a terminal, it prints a line now and then. */
export function progressBar(shows: keyof typeof FORMATS, logEveryMilliseconds = 5000): SingleBar {
  return new SingleBar({
    format: FORMATS[shows],
    stream: process.stderr,
    barsize: 30,
    noTTYOutput: true,
    notTTYSchedule: logEveryMilliseconds,
    clearOnComplete: true,
    gracefulExit: false,
    // Otherwise it turns the terminal's wrapping off, and a kill would leave it so.
    linewrap: true,
  })
}
