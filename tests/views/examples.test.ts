import { expect, test } from 'vitest'
import { exampleFiles } from '../../scripts/example-stocks'

test('the example stocks are what their seed gives', async () => {
  for (const [path, content] of Object.entries(exampleFiles())) {
    await expect(content).toMatchFileSnapshot(`../../resources/examples/${path}`)
  }
})
