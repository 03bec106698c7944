// The reverse of `pack` in wire.py.

/** @param {ArrayBuffer} buffer */
export function unpack(buffer) {
  const length = new DataView(buffer).getUint32(0, true)
  const text = new TextDecoder().decode(new Uint8Array(buffer, 4, length))
  return JSON.parse(text, (_, value) => {
    if (value?.floats === undefined) return value
    const Numbers = value.floats ? Float32Array : Uint16Array
    return new Numbers(buffer, 4 + length + value.offset, value.length)
  })
}
