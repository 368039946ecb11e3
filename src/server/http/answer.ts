export { takesGzip } from '../request-state.js';

export interface Answer {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body: string | Buffer<ArrayBuffer>;
}
