// Which Node can run Taufit. The launcher and npm's scripts both ask here, so it must load on an old Node too.
import { fileURLToPath } from 'node:url'

/** SQLite's binding needs Node-API 10, which came with Node 22.14. On an older one it crashes the process. */
export const nodeIsTooOld = Number(process.versions.napi) < 10

export const tooOldMessage = `Taufit needs Node 22.14 or later; this is Node ${process.versions.node}.`

/** Where scripts/provide-node.js installs a newer Node for a development checkout. */
export const borrowedNode = fileURLToPath(new URL('../.node/bin/node', import.meta.url))
