import { z } from 'zod'

// zod compiles validators with `new Function` unless told not to, which the page's CSP forbids.
z.config({ jitless: true })

export { z }
