// For .ci/run: every rule but those that need types, which take three times as long as the rest.
import { defineConfig } from 'eslint/config'
import ts from 'typescript-eslint'
import full from './eslint.config.js'

export default defineConfig(full, { files: ['src-*/**/*.ts'], extends: [ts.configs.disableTypeChecked] })
