const ENTRIES_A_PIECE = 100;

/**
 * The bytes of `JSON.stringify(value)`, for plain data. V8 gives each large string memory of its
 * own, fresh from the system, which can cost more than writing the JSON. So a long list is written
 * in pieces that are too small for that.
 */
export function jsonBytes(value: object): Buffer<ArrayBuffer> {
  if (!holdsLongList(value)) return Buffer.from(JSON.stringify(value));
  return Buffer.concat(Array.from(piecesOf(value), (piece) => Buffer.from(piece)));
}

function holdsLongList(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  if (Array.isArray(value)) return value.length > ENTRIES_A_PIECE;
  return Object.values(value).some(holdsLongList);
}

function* piecesOf(value: unknown): Generator<string> {
  if (!holdsLongList(value)) {
    yield JSON.stringify(value);
  } else if (Array.isArray(value)) {
    for (let start = 0; start < value.length; start += ENTRIES_A_PIECE) {
      yield start === 0 ? '[' : ',';
      yield JSON.stringify(value.slice(start, start + ENTRIES_A_PIECE)).slice(1, -1);
    }
    yield ']';
  } else {
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    for (const [index, [name, member]] of members.entries()) {
      yield `${index === 0 ? '{' : ','}${JSON.stringify(name)}:`;
      yield* piecesOf(member);
    }
    yield '}';
  }
}
