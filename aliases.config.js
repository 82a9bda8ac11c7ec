import { fileURLToPath } from 'node:url'

const folder = (name) => fileURLToPath(new URL(name, import.meta.url))

/** Import prefixes, shared by the build and the tests. Keep in step with tsconfig.base.json. */
export const alias = { '@shared': folder('./src-shared'), '@main': folder('./src-main') }
