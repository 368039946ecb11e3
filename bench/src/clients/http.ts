import type { Dispatcher } from 'undici';

export type HttpRequest = Pick<Dispatcher.DispatchOptions, 'method' | 'path' | 'headers' | 'body'>;

export interface HttpAnswer {
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly chunks: readonly Buffer[];
}

/** Rejects unless the status is a success. undici's lowest interface is also its cheapest. */
export function send(dispatcher: Dispatcher, request: HttpRequest): Promise<HttpAnswer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let status = 0;
    let headers: HttpAnswer['headers'] = {};
    dispatcher.dispatch(request, {
      onRequestStart: () => undefined,
      onResponseStart(_, answerStatus, answerHeaders) {
        status = answerStatus;
        headers = answerHeaders;
      },
      onResponseData: (_, chunk) => void chunks.push(chunk),
      onResponseEnd() {
        if (status < 300) resolve({ headers, chunks });
        else
          reject(new Error(`${request.path} answered ${status}: ${textOf({ headers, chunks })}`));
      },
      onResponseError: (_, error) => reject(error),
    });
  });
}

export function textOf({ chunks }: HttpAnswer): string {
  return Buffer.concat(chunks).toString();
}

export function sizeOf({ chunks }: HttpAnswer): number {
  return chunks.reduce((sum, chunk) => sum + chunk.length, 0);
}

/** Takes the type on trust: to check it would add to the times, and answers are compared anyway. */
export const parseAs: <Value>(text: string) => Value = JSON.parse;

export function basicLogin({ name, password }: { name: string; password: string }): string {
  return `Basic ${btoa(`${name}:${password}`)}`;
}
