/** A process that adds a stock as an ordinary user, since root may write any file. It prints what stopped it. */
import { Store } from '@main/store'
import Database from 'better-sqlite3'

const [path, user] = process.argv.slice(2)
// This loads SQLite while the checkout can still be read.
new Database(':memory:').close()
if (process.getuid() === 0) process.setuid(Number(user))
let store
try {
  store = new Store(path)
  store.stocks.add({ name: 'Sild', simulated: true })
} catch (error) {
  process.stdout.write(`${error.problems[0].code}: ${error.problems[0].cause}`)
} finally {
  store?.close()
}
