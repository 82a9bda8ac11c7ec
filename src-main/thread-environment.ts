import module from 'node:module'

/** The environment of a new thread. Only through it does a thread learn of the launcher's cache of compiled code. */
export function threadEnvironment(): NodeJS.ProcessEnv {
  const folder = module.getCompileCacheDir()
  return folder === undefined ? { ...process.env } : { NODE_COMPILE_CACHE: folder, ...process.env }
}
