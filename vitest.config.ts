import { defineConfig } from 'vitest/config'
import { alias } from './aliases.config.ts'
import { modulePath } from './tests/support/module-path.ts'

export default defineConfig({
  resolve: { alias },
  plugins: [modulePath()],
  test: { include: ['tests/**/*.test.ts'], testTimeout: 60_000, hookTimeout: 60_000 },
})
