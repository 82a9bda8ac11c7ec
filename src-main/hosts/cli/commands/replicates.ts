import type { Service } from '@main/service'
import { tableView } from '@shared/views/nodes'
import { fixed } from '@shared/numbers'
import type { Replicate } from '@shared/runs/study/schema'
import { replicateNote } from '@shared/runs/study/view/scenarios'
import { Option, type Command } from 'commander'
import { EXIT, print, printed, printJsonPart } from '../output'
import { printRun } from '../run-output'
import { withService, type GlobalOptions } from '../session'
import { wholeNumber } from '../values'

/** There may be millions, so they are read and printed this many at a time. */
const PAGE_ROWS = 10_000

interface ReplicatesOptions extends GlobalOptions {
  scenario: number
  estimator: number
  from?: number
  limit?: number
  failed?: boolean
  open?: number
}

async function run(service: Service, id: number, options: ReplicatesOptions): Promise<void> {
  const { scenario, estimator, from, limit = Number.MAX_SAFE_INTEGER, failed: failedOnly, open } = options
  if (open !== undefined) {
    const fit = await service.call('studies.openReplicate', { id, scenario, estimator, replicate: open })
    printRun(options, fit)
    if (!fit.result.converged) process.exitCode = EXIT.notConverged
    return
  }
  const pageFrom = (first: number | undefined, listed: number): Promise<Replicate[]> =>
    service.call('studies.replicates', {
      ...{ id, scenario, estimator, failedOnly },
      from: first,
      limit: Math.min(limit - listed, PAGE_ROWS),
    })
  let page = await pageFrom(from, 0)
  if (page.length === 0) print(options, page, () => 'There are none.')
  for (let listed = 0; page.length > 0;) {
    const isFirst = listed === 0
    listed += page.length
    const hasMore = page.length === PAGE_ROWS && listed < limit
    const next = hasMore ? await pageFrom(page[page.length - 1].replicate + 1, listed) : []
    const rows = page.map((one) => [one.replicate, fixed(one.tau ?? NaN, 4), replicateNote(one)])
    if (options.json) printJsonPart(page, { isFirst, isLast: next.length === 0 })
    else print(options, page, () => tableView(['Replicate', 'τ', 'Note'], rows))
    await printed()
    page = next
  }
}

export function addReplicates(program: Command): void {
  program
    .command('replicates')
    .description("list a study's replicates, or open one as an ordinary fit")
    .argument('<id>', 'a study', wholeNumber(1))
    .option('--scenario <n>', "the scenario, by its number in the study's tables", wholeNumber(1), 1)
    .option('--estimator <n>', 'the estimator, from 1', wholeNumber(1), 1)
    .option('--from <n>', 'start the list at this replicate', wholeNumber(1))
    .option('--limit <n>', 'list no more than this many', wholeNumber(1))
    .option('--failed', 'list only those that failed')
    .addOption(
      new Option('--open <n>', "keep this replicate's data as a stock, and fit it")
        .argParser(wholeNumber(1))
        .conflicts(['from', 'limit', 'failed']),
    )
    .action((id: number, _options, command: Command) =>
      withService<ReplicatesOptions>(command, (service, options) => run(service, id, options)),
    )
}
