import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { alias } from './aliases.config.js'

/** fflate declares a `require` of its own, which would clash with the one that electron-vite adds to its chunk. */
const renameFflateRequire = {
  name: 'rename-fflate-require',
  transform: {
    filter: { id: /fflate[\\/]esm[\\/]index\.mjs$/ },
    handler: (code: string) => code.replace(/\brequire(?= = |\('worker_threads'\),)/g, 'fflateRequire'),
  },
}

/** seek-bzip makes its buffers in a way that Node warns of on standard error, once it is bundled. */
const allocateBzipBuffers = {
  name: 'allocate-bzip-buffers',
  transform: {
    filter: { id: /seek-bzip[\\/]lib[\\/]/ },
    handler: (code: string) => code.replaceAll('new Buffer(', 'Buffer.alloc('),
  },
}

export default defineConfig({
  main: {
    resolve: { alias },
    plugins: [renameFflateRequire, allocateBzipBuffers],
    build: {
      rolldownOptions: {
        input: {
          index: 'src-main/hosts/electron/main.ts',
          cli: 'src-main/hosts/cli/main.ts',
          library: 'src-main/library/index.ts',
          optimise: 'src-main/library/optimise.ts',
        },
      },
    },
  },
  preload: {
    resolve: { alias },
    build: {
      // A sandboxed preload must be one CommonJS file.
      externalizeDeps: false,
      rolldownOptions: { input: { index: 'src-main/hosts/electron/preload.ts' }, output: { format: 'cjs' } },
    },
  },
  renderer: {
    root: 'src-renderer',
    resolve: { alias },
    plugins: [vue()],
    build: {
      minify: true,
      chunkSizeWarningLimit: 1500,
      rolldownOptions: { input: 'src-renderer/index.html' },
    },
  },
})
