import { protoError } from '../refusal.js';

/** What a ref is made of: the database key, and the name for people, already encoded. */
export interface Identity {
  readonly key: string;
  readonly name?: string;
}

export function refName(...components: string[]): string {
  return components.map((component) => encodeURIComponent(component.toWellFormed())).join('/');
}

export function makeRef(type: string, { key, name }: Identity): { id: string; ref: string } {
  const id = Buffer.from(key).toString('base64').replace(/=+$/, '');
  return { id, ref: name === undefined ? `${type}/${id}` : `${type}/${id}:${name}` };
}

export function keyOf(id: string): string {
  return Buffer.from(id, 'base64').toString();
}

export function parseRef(ref: string): { type: string; id: string } {
  const [, type, id] = /^([^/]+)\/([A-Za-z0-9+/]+)(?::|$)/.exec(ref) ?? [];
  if (type === undefined || id === undefined || id.length % 4 === 1) {
    throw protoError(`Invalid reference: ${ref}`);
  }
  return { type, id };
}

export function looksLikeRef(value: unknown): value is string {
  return typeof value === 'string' && /^[a-z][\w:]*\/\w/.test(value);
}
