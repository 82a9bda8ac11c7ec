import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { alias } from './aliases.config.js'
import { modulePath } from './tests/support/module-path.ts'

/** Many tests wait on a browser or a command, so one more than the cores keeps them all busy. */
const QUICK = {
  include: ['tests/**/*.test.ts'],
  testTimeout: 120_000,
  maxWorkers: availableParallelism() + 1,
}
const PACKAGING = { include: ['tests/packaging/*.slow.ts'], testTimeout: 1_200_000, fileParallelism: false }

export default defineConfig(({ mode }) => ({
  resolve: { alias },
  plugins: [modulePath()],
  test: { ...(mode === 'packaging' ? PACKAGING : QUICK), hookTimeout: 60_000 },
}))
