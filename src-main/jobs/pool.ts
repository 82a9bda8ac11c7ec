import { threadEnvironment } from '@main/thread-environment'
import type { Piscina } from 'piscina'
import type * as tasks from './worker'
import workerPath from './worker?modulePath'

type Tasks = typeof tasks

const IDLE_MILLISECONDS = 60_000
/** Caps each thread's heap for short-lived objects, which V8 would otherwise grow for as long as a study runs. */
const YOUNG_HEAP_MEGABYTES = 24

/** Worker threads, started by the first task. */
export class Pool {
  private threads: Promise<Piscina> | undefined
  private closed = false

  constructor(
    private readonly size: { minThreads: number; maxThreads: number; concurrentTasksPerWorker?: number },
    private readonly filename: string = workerPath,
  ) {}

  /** Aborting a task that has begun ends its thread. */
  async run<Name extends keyof Tasks>(
    name: Name,
    task: Parameters<Tasks[Name]>[0],
    signal?: AbortSignal,
  ): Promise<ReturnType<Tasks[Name]>> {
    if (this.closed) throw new Error('The workers have been stopped.')
    const threads = await (this.threads ??= this.start())
    return (await threads.run(task, { name, signal })) as ReturnType<Tasks[Name]>
  }

  /** Starts the first threads now, so that they load while the caller prepares their task. */
  warm(): void {
    if (this.closed) return
    // The first task will meet the same failure, and report it.
    ;(this.threads ??= this.start()).catch(() => undefined)
  }

  private async start(): Promise<Piscina> {
    const { Piscina } = await import('piscina')
    const { filename, size } = this
    const threads = new Piscina({
      filename,
      name: 'fit',
      ...size,
      idleTimeout: IDLE_MILLISECONDS,
      env: threadEnvironment() as Record<string, string>,
      recordTiming: false,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
    })
    // A busy thread's crash rejects its task. An idle thread's crash loses nothing, but without a listener it would
    // end the process.
    threads.on('error', () => undefined)
    return threads
  }

  /** Ends the threads, and rejects any tasks that are running or queued. */
  async close(): Promise<void> {
    this.closed = true
    await (await this.threads)?.destroy()
  }
}
