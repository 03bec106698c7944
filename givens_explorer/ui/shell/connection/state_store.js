// Values that outlive the one reload that Reconnect makes.
//
// They wait in a database of their own, since only that holds files, and the tab remembers its
// name. Each component has its own copy of this module, so the copies meet on `window`.

const SAVED_STATE = "givens-keepsakes" // as a page of an earlier release stored it
export const UPLOAD = "givens-upload" // begins the names under which a tab keeps its uploads
export const HOUR = 3.6e6 // milliseconds

/** What this tab has noted under `key`, or null.
 * @param {string} key
 * @returns {any} */
export function noteAt(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "null")
  } catch {
    return null // storage is refused
  }
}

/** Whether the present address stands for a target that this tab has kept.
 *
 * One with settings and no problem does. So does a bare link to a page, while the upload is in use.
 */
export function addressMeansUpload() {
  const note = noteAt(`${UPLOAD} target`)
  const names = [...new URLSearchParams(location.search).keys()]
  const hasSettings = names.some((name) => name !== "page" && name !== "theme")
  return Boolean(note) && !names.includes("problem") && (hasSettings || !note.unused)
}

/** Have `getValue()` stored when the visitor clicks Reconnect. It may be or list a `File`.
 * @param {string} key
 * @param {() => unknown} getValue */
export function keep(key, getValue) {
  window.addEventListener(SAVED_STATE, (event) => {
    if (event instanceof CustomEvent) event.detail.set(key, getValue)
  })
}

/** What was stored under `key`, if Reconnect loaded this page, and otherwise undefined.
 * @param {string} key
 * @returns {Promise<any>} */
export async function kept(key) {
  return (await collectSavedState()).get(key)
}

/** Store what `keep` was given. A value that cannot be stored is left out, and spoils no other.
 * @returns {Promise<string[]>} the names of the files that were left out */
export async function storeSavedState() {
  /** @type {Map<string, () => unknown>} */
  const getters = new Map()
  window.dispatchEvent(new CustomEvent(SAVED_STATE, { detail: getters }))
  if (!getters.size) return []
  /** @type {Map<string, unknown>} */
  const unstored = new Map()
  await Promise.allSettled([...getters].map(async ([key, get]) => unstored.set(key, await get())))
  const name = `${SAVED_STATE} ${Date.now()} ${Math.random()}`
  try {
    sessionStorage.setItem(SAVED_STATE, name)
    const database = await openSavedState(name)
    const puts = [...unstored].map(async ([key, value]) => {
      await withSavedState(database, "readwrite", (store) => store.put([key, value], key))
      unstored.delete(key)
    })
    await Promise.allSettled(puts)
    database.close()
  } catch {} // storage is refused, so the page comes back as its address alone describes it
  return [...unstored.values()].flat().flatMap((value) => (value instanceof File ? value.name : []))
}

/** Take this tab's saved state out of storage, once for all components.
 * @returns {Promise<Map<string, unknown>>} */
export function collectSavedState() {
  const shared = /** @type {Record<string, any>} */ (window)
  shared[SAVED_STATE] ??= takeSavedState().catch(() => new Map())
  return shared[SAVED_STATE]
}

/** Delete what a tab stored over an hour ago, and was closed before it could collect. */
export function sweepSavedState() {
  return sweepDatabases(SAVED_STATE, HOUR)
}

/** Delete the old databases of one kind, except those that this tab's notes name.
 * @param {string} kind the first word of their names
 * @param {number} lifetime in milliseconds */
export async function sweepDatabases(kind, lifetime) {
  try {
    const notes = Object.values(sessionStorage).join()
    for (const { name = "" } of await indexedDB.databases()) {
      const [prefix, time] = name.split(" ")
      const isOld = prefix === kind && Date.now() - Number(time) > lifetime
      if (isOld && !notes.includes(name)) indexedDB.deleteDatabase(name)
    }
  } catch {} // storage is refused, so nothing is in it
}

async function takeSavedState() {
  const name = sessionStorage.getItem(SAVED_STATE)
  if (!name) return new Map()
  sessionStorage.removeItem(SAVED_STATE)
  const database = await openSavedState(name)
  try {
    return new Map(await withSavedState(database, "readonly", (store) => store.getAll()))
  } finally {
    database.close()
    indexedDB.deleteDatabase(name)
  }
}

/** @param {string} name
 * @returns {Promise<IDBDatabase>} */
export function openSavedState(name) {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(name)
    request.onupgradeneeded = () => request.result.createObjectStore(SAVED_STATE)
    request.onsuccess = () => resolve(request.result)
    request.onerror = () => reject(request.error)
  })
}

/** The result of one request, once its transaction is complete.
 * @param {IDBDatabase} database
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} ask
 * @returns {Promise<any>} */
export function withSavedState(database, mode, ask) {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(SAVED_STATE, mode)
    const request = ask(transaction.objectStore(SAVED_STATE))
    transaction.oncomplete = () => resolve(request.result)
    transaction.onabort = () => reject(transaction.error)
  })
}
