// Plain data with typed arrays in it, as bytes: the length of a JSON text, that text, and the arrays end to end.
// The arrays are neither copied to be written nor to be read, which for a plan of 500 MB is most of the time.

const TYPES = { Float64Array, Float32Array };
const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

interface Place {
  readonly array: keyof typeof TYPES;
  readonly length: number;
}

/** The parts, in turn. As in JSON, undefined in a list comes back as null. */
export function pack(data: unknown): ArrayBufferView[] {
  const parts: ArrayBufferView[] = [];
  const json = JSON.stringify(data, (_, value) => {
    if (!(value instanceof Float64Array || value instanceof Float32Array)) return value;
    parts.push(value, new Uint8Array(padded(value.byteLength) - value.byteLength));
    return { array: value.constructor.name, length: value.length };
  });
  const text = Buffer.alloc(padded(Buffer.byteLength(json)), ' ');
  text.write(json);
  return [Float64Array.of(text.length), text, ...parts];
}

/** The bytes must start on a multiple of eight, and the arrays are windows on them. */
export function unpack({ buffer, byteOffset }: Uint8Array<ArrayBuffer>): unknown {
  const [length] = new Float64Array(buffer, byteOffset, 1);
  let at = byteOffset + 8 + length;
  return JSON.parse(Buffer.from(buffer, byteOffset + 8, length).toString(), (_, value: Place | null) => {
    if (!value?.array) return value;
    const array = new TYPES[value.array](buffer, at, value.length);
    at += padded(array.byteLength);
    return array;
  });
}
