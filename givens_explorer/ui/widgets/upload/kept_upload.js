// The latest upload, kept by the browser for this tab's next page, for a reload, and for Back.
//
// The file waits in a database of its own. The tab's note names that, and has the file's settings.

import {
  HOUR,
  noteAt,
  openSavedState,
  sweepDatabases,
  UPLOAD,
  withSavedState,
} from "../../shell/connection/state_store.js"

const LIFETIME = 12 * HOUR // nothing tells us that a tab has been closed for good

/** @typedef {{name: string, database: string, settings?: object, unused?: boolean}} Note */

export class KeptUpload {
  /** The one that the note's database holds, if this page has seen it. @type {File | undefined} */
  #file

  /** @param {string} slot "target" or "signals" */
  constructor(slot) {
    this.key = `${UPLOAD} ${slot}`
  }

  /** @param {File} file
   * @param {object | undefined} settings
   * @returns {Promise<boolean>} whether the browser could */
  async keep(file, settings) {
    try {
      const stored = file === this.#file && noteAt(this.key)?.database
      const database = stored || `${UPLOAD} ${Date.now()} ${Math.random()}`
      if (!stored) this.forget()
      this.#file = file
      sessionStorage.setItem(this.key, JSON.stringify({ name: file.name, database, settings }))
      if (!stored) await inDatabase(database, "readwrite", (store) => store.put([file], UPLOAD))
      return true
    } catch {
      this.#file = undefined
      return false
    }
  }

  /** What this tab has kept. It lacks its `file` if the browser has lost that.
   * @returns {Promise<Note & {file?: File} | undefined>} */
  async recall() {
    const note = noteAt(this.key)
    if (!note) return
    const reading = inDatabase(note.database, "readonly", (store) => store.get(UPLOAD))
    const [file] = (await reading.catch(() => undefined)) ?? []
    this.#file = file
    if (!file) this.forget()
    return { ...note, file }
  }

  /** Another problem is on show. Back and Forward may still come to this one. */
  setAside() {
    const note = noteAt(this.key)
    if (note) sessionStorage.setItem(this.key, JSON.stringify({ ...note, unused: true }))
  }

  forget() {
    const note = noteAt(this.key)
    if (!note) return
    sessionStorage.removeItem(this.key)
    indexedDB.deleteDatabase(note.database)
  }
}

/** Delete the old uploads of other tabs. */
export function sweepUploads() {
  return sweepDatabases(UPLOAD, LIFETIME)
}

/** @param {string} name
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} ask */
async function inDatabase(name, mode, ask) {
  const database = await openSavedState(name)
  try {
    return await withSavedState(database, mode, ask)
  } finally {
    database.close()
  }
}
