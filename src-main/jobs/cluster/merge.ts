/** Putting the parts of a study together in the store. */
import { decodeRow, packBatch, type Batch } from '@main/store/batches'
import type { Studies, StudyPlan } from '@main/store/studies'
import { seriesOf } from '@shared/settings/study-work'
import { InputError, messageOf, type Problem } from '@shared/stock/messages'
import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { countReplicates, overlap, rangesOfShard, without, type Shard } from '../replicate-ranges'
import { PART_EXTENSION, readPart } from './part-file'
import { fileProblem, fingerprintOf, PLAN_NAME, readPlan } from './plan-file'

/** Replicates are written to the store this many at a time. */
const SAVE_EVERY = 50_000
const MAX_PROBLEMS = 20

export interface Merged {
  id: number
  shards: number
  /** The parts that are still needed. */
  missing: number[]
  /** The part files whose replicates were all in the store already. */
  repeats: string[]
}

interface FoundPart {
  file: string
  shard: Shard
}

function partsIn(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path]
    const names = readdirSync(path).filter((name) => name.endsWith(PART_EXTENSION) && !name.startsWith('.'))
    return names.sort().map((name) => join(path, name))
  } catch (error) {
    throw fileProblem(path, 'read', error)
  }
}

/** Reads every part to its end, so that nothing is stored unless all are intact and belong to one study. */
async function checkParts(paths: string[]): Promise<{ plan: StudyPlan; parts: FoundPart[] }> {
  const planFile = paths.map((path) => join(path, PLAN_NAME)).find((file) => existsSync(file))
  let wanted = planFile === undefined ? undefined : { file: planFile, plan: readPlan(planFile) }
  const parts: FoundPart[] = []
  const problems: Problem[] = []
  for (const file of paths.flatMap(partsIn)) {
    const refuse = (code: string, cause: string, remedy: string): number =>
      problems.push({ code, place: { file }, cause, remedy })
    const part = await readPart(file, () => undefined)
    if (!part?.ended) {
      const what = part
        ? `Part ${part.shard.index} of ${part.shard.count} is`
        : 'This is not a part of a study, or it is'
      refuse('part-damaged', `${what} cut short or damaged.`, 'Copy it again, or run that shard again.')
      continue
    }
    wanted ??= part
    if (fingerprintOf(part.plan) === fingerprintOf(wanted.plan)) parts.push({ file, shard: part.shard })
    else {
      const what = part.plan.engineVersion === wanted.plan.engineVersion ? 'design' : 'engine version'
      refuse(
        'part-of-another-study',
        `This part is of another ${what} than ${wanted.file}.`,
        'Merge one study at a time.',
      )
    }
  }
  if (problems.length > 0) throw new InputError(problems.slice(0, MAX_PROBLEMS))
  if (wanted && parts.length > 0) return { plan: wanted.plan, parts }
  throw new InputError({
    code: 'no-parts',
    place: { file: paths[0] },
    cause: 'There is no finished part here.',
    remedy: 'Wait for the shards to end. If they have, look at their logs.',
  })
}

/** Stores the parts as one study. Merging the same study again adds the missing replicates to the same run. */
export async function mergeParts(paths: string[], openStudies: () => Studies): Promise<Merged> {
  const { plan, parts } = await checkParts(paths)
  const { design } = plan
  const studies = openStudies()
  const fingerprint = fingerprintOf(plan)
  const known = studies.findMerged(fingerprint)
  if (known !== undefined) studies.reopen(known)
  const id = known ?? studies.begin(plan, fingerprint)
  try {
    const todo = studies.replicates.missing(id, design)
    const truths = seriesOf(design).map(({ truth }) => truth)
    const repeats: string[] = []
    let { seconds } = studies.get(id)
    for (const { file } of parts) {
      const before = countReplicates(todo)
      const unsaved: Batch[] = []
      let held = 0
      const part = await readPart(file, ({ series, rows }) => {
        for (const range of overlap(todo[series], rows[0])) {
          const from = range.first - rows[0].first
          unsaved.push(
            packBatch(
              series,
              truths[series],
              rows.map((row) => decodeRow(row).slice(from, from + range.count)),
            ),
          )
          todo[series] = without(todo[series], range)
          held += range.count
        }
        if (held < SAVE_EVERY) return
        studies.append(id, unsaved.splice(0), seconds)
        held = 0
      })
      if (countReplicates(todo) < before) studies.append(id, unsaved, (seconds += part?.seconds ?? 0))
      else if (part && countReplicates(rangesOfShard(design)(part.shard)) > 0) repeats.push(file)
    }
    studies.finish(id, countReplicates(todo) === 0 ? 'done' : 'interrupted')

    const shards = parts[0].shard.count
    const rangesOf = rangesOfShard(design)
    const missing = Array.from({ length: shards }, (_, position) => position + 1).filter((index) =>
      rangesOf({ index, count: shards }).some((ranges, series) =>
        ranges.some((range) => overlap(todo[series], range).length > 0),
      ),
    )
    return { id, shards, missing, repeats }
  } catch (error) {
    studies.finish(id, 'failed', `The parts could not be merged: ${messageOf(error)}`)
    throw error
  }
}
