import { defineConfig } from 'vitest/config'
import { alias } from './aliases.config'
import { modulePath } from './tests/support/module-path'

export default defineConfig({
  resolve: { alias },
  plugins: [modulePath()],
  test: { include: ['tests/**/*.test.ts'], testTimeout: 60_000, hookTimeout: 60_000 },
})
