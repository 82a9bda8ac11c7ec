import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'
import { alias } from './aliases.config.js'
import { modulePath } from './tests/support/module-path.ts'

/** These stand in for modules or globals, so each needs a process of its own. The rest share their imports. */
const ISOLATED = ['tests/{hosts,packaging,renderer}/*.test.ts']

/** The longest files start first, so that no core stands idle at the end. */
const LONG_FILES = [
  // Not the state-space export, which should find TMB compiled by this one.
  '/r-export.test',
  '/packaging/',
  // An isolated file ends the process that it follows, with all that it has imported, so these go together.
  '/hosts/',
  '/renderer/',
  '/e2e/screens',
  '/docs/',
  '/calibration',
  '/engine/checks',
  '/plan/',
  '/e2e/data',
  '/e2e/story',
  '/e2e/',
  '/cli/',
  '/studies/',
  '/service/',
  '',
]
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => LONG_FILES.findIndex((part) => moduleId.includes(part))
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b))
  }
}

export default defineConfig({
  resolve: { alias },
  plugins: [modulePath()],
  test: {
    sequence: { sequencer: LongestFirst },
    testTimeout: 120_000,
    hookTimeout: 60_000,
    // Each look at a page takes the processor from the work that is being waited for.
    expect: { poll: { interval: 200, timeout: 5000 } },
    // Many tests wait on a browser or a command, so one more than the cores keeps them all busy.
    maxWorkers: availableParallelism() + 1,
    projects: [
      {
        extends: true,
        test: { name: 'shared', include: ['tests/**/*.test.ts'], exclude: ISOLATED, isolate: false },
      },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
  },
})
