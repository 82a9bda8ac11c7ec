import type { LoadChoices } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { readFileSync } from 'node:fs'
import { resourcePath } from './app'
import type { Handlers } from './context'
import { loadVersion } from './loading'
import { addStock } from './stocks'

interface Example {
  id: string
  name: string
  description: string
  files: string[]
  choices: LoadChoices
}

function readExamples(): Example[] {
  return JSON.parse(readFileSync(resourcePath('examples', 'index.json'), 'utf8')) as Example[]
}

export const exampleHandlers: Handlers<'examples'> = {
  'examples.list': () => readExamples().map(({ id, name, description }) => ({ id, name, description })),

  'examples.open': async ({ id }, context) => {
    const examples = readExamples()
    const example = examples.find((candidate) => candidate.id === id)
    if (!example) {
      const remedy = `Choose one of: ${examples.map((candidate) => candidate.id).join(', ')}.`
      throw new InputError({ code: 'not-found', cause: `There is no example "${id}".`, remedy })
    }
    const files = example.files.map((name) => ({
      name,
      bytes: readFileSync(resourcePath('examples', id, name)),
    }))
    const loaded = await loadVersion([], files, { name: example.name, ...example.choices })
    loaded.content.stock.simulated = true
    const store = context.store()
    return store.write(() =>
      store.stocks.get(store.stocks.findExample(id)?.id ?? addStock(store, loaded, id)),
    )
  },
}
