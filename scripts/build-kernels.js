// Compiles each kernel's AssemblyScript to WebAssembly, beside its source.
import asc from 'assemblyscript/asc'

const KERNELS = ['src-main/engine/models/cohort/kernel', 'src-main/engine/laplace/graph/kernel']
const OPTIONS = '-O3 --runtime stub --use abort= --uncheckedBehavior always --enable simd'.split(' ')

for (const folder of KERNELS) {
  const files = [`${folder}/index.ts`, '-o', `${folder}/kernel.wasm`]
  const { error } = await asc.main([...files, ...OPTIONS], { stderr: process.stderr })
  if (error) throw error
}
