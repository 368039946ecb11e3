import type { Pausable } from '../../model/pausable.js';

/** About 50 kB of JSON. V8 gives a much longer string memory of its own, which is slow to get. */
const VALUES_A_PIECE = 1500;

export function isLarge(value: unknown): boolean {
  return countValues(value, VALUES_A_PIECE) > VALUES_A_PIECE;
}

/** The bytes of `JSON.stringify(value)`, which for megabytes would hold up every other request. */
export function* serializing(value: object): Pausable<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = [];
  for (const piece of piecesOf(value)) {
    chunks.push(Buffer.from(piece));
    yield;
  }
  return Buffer.concat(chunks);
}

function* piecesOf(value: unknown): Generator<string> {
  if (!isPlain(value) || !isLarge(value)) yield JSON.stringify(value);
  else if (Array.isArray(value)) yield* piecesOfList(value);
  else yield* piecesOfObject(value);
}

function* piecesOfList(list: readonly unknown[]): Generator<string> {
  for (let start = 0, end = 0; start < list.length; start = end) {
    for (let room = VALUES_A_PIECE; end < list.length; end += 1) {
      room -= countValues(list[end], room);
      if (room < 0) break;
    }
    yield start === 0 ? '[' : ',';
    if (end > start) yield JSON.stringify(list.slice(start, end)).slice(1, -1);
    else yield* piecesOf(list[end++]);
  }
  yield ']';
}

function* piecesOfObject(object: Record<string, unknown>): Generator<string> {
  let lead = '{';
  for (const [name, member] of Object.entries(object)) {
    if (isLarge(member)) {
      yield `${lead}${JSON.stringify(name)}:`;
      yield* piecesOf(member);
    } else {
      const written = JSON.stringify({ [name]: member }).slice(1, -1);
      // JSON leaves out a member that is undefined.
      if (written === '') continue;
      yield lead + written;
    }
    lead = ',';
  }
  yield lead === '{' ? '{}' : '}';
}

/** Stops once it has counted more than `most`. */
function countValues(value: unknown, most: number): number {
  if (!isPlain(value)) return 1;
  let count = 1;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length && count <= most; at += 1) {
      count += countValues(value[at], most - count);
    }
    return count;
  }
  // Every row of a large answer comes here, and `Object.values` would make a list for each.
  for (const name in value) {
    const member = value[name];
    count += typeof member === 'object' ? countValues(member, most - count) : 1;
    if (count > most) break;
  }
  return count;
}

/** What says for itself how it is written, such as a Date from a user's scalar, is left whole. */
function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const { toJSON }: { toJSON?: unknown } = value;
  return typeof toJSON !== 'function';
}
