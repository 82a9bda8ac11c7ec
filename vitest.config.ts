import { defineConfig } from 'vitest/config'
import { alias } from './aliases.config.js'
import { modulePath } from './tests/support/module-path.ts'

const QUICK = { include: ['tests/**/*.test.ts'], testTimeout: 60_000 }
const PACKAGING = { include: ['tests/packaging/*.slow.ts'], testTimeout: 1_200_000, fileParallelism: false }

export default defineConfig(({ mode }) => ({
  resolve: { alias },
  plugins: [modulePath()],
  test: { ...(mode === 'packaging' ? PACKAGING : QUICK), hookTimeout: 60_000 },
}))
