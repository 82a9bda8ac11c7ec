import { defineConfig } from 'vitest/config'
import { alias } from './aliases.config'

export default defineConfig({
  resolve: { alias },
  test: { include: ['tests/**/*.test.ts'], testTimeout: 60_000, hookTimeout: 60_000 },
})
