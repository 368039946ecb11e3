import { isAscii } from 'node:buffer';
import type { WapiCall } from '../connection.js';
import { isOutage, isSuccess, type Answer } from './send-request.js';
import { GatewayError, type WapiRefusal } from '../gateway-error.js';
import { outcomeUnknown } from './failures.js';
import { isJsonObject, parseJson, type Json } from '../json.js';
import { refusalCode } from './refusal-code.js';

const LONGEST_PAGE_TEXT = 200;
/** The commonest refusal of a DNS record, whose own text names no cause. */
const NO_PARENT = ' The view has no zone for that name, or none that this account may see.';

/** The JSON of a good answer. Throws a GatewayError for any other. */
export function readAnswer(answer: Answer, effect: WapiCall['effect']): Json {
  if (!isSuccess(answer.status)) throw refusalOf(answer, effect);
  if (answer.body.length === 0) return null;
  const body = tryParse(answer.body);
  if (body !== undefined) return body;
  const cause = 'the answer was not JSON';
  throw effect === 'write'
    ? outcomeUnknown(cause)
    : new GatewayError('GRID_UNAVAILABLE', `The grid could not be read: ${cause}.`);
}

export function refusalOf(answer: Answer, effect: WapiCall['effect']): GatewayError {
  const { status } = answer;
  const own = status === 401 || isOutage(status) ? undefined : wapiRefusal(answer);
  if (own) {
    const ending = /[.!?]$/.test(own.text) ? '' : '.';
    const message = `The grid refused the request: ${own.text}${ending}${own.text.endsWith('A parent was not found.') ? NO_PARENT : ''}`;
    return new GatewayError(refusalCode(own), message, { wapi: own });
  }
  const wapi = { status, text: pageText(answer.body) };
  // A proxy gives these answers whether or not it passed the request on.
  if (status >= 500 && effect === 'write') {
    return outcomeUnknown(`the answer was HTTP ${status}`, { wapi, writeEnded: answer.writeEnded });
  }
  const [code, message] = describePage(wapi, answer.headers.location);
  return new GatewayError(code, message, { wapi });
}

function describePage(
  { status, text }: WapiRefusal,
  location: string | string[] | undefined,
): readonly [GatewayError['code'], string] {
  if (status === 401) return ['UNAUTHENTICATED', 'The grid refused the user name or password.'];
  if (status === 403) {
    return [
      'FORBIDDEN',
      'The grid refused access: the account lacks API access or a permission, or logins are locked out for now.',
    ];
  }
  if (status === 413 || status === 414) {
    return ['LIMIT_EXCEEDED', `The request is too large for the grid (HTTP ${status}).`];
  }
  if (status === 408 || status === 429 || isOutage(status)) {
    return ['GRID_UNAVAILABLE', `The grid is unavailable (HTTP ${status}).`];
  }
  if (status < 400 && typeof location === 'string') {
    return [
      'GRID_ERROR',
      `The grid redirects to ${location.replace(/\?.*/, '')}, which is not followed: set WAPI_URL to the Grid Master.`,
    ];
  }
  return ['GRID_ERROR', `The grid answered HTTP ${status}${text === '' ? '' : ` (${text})`}.`];
}

function wapiRefusal({ status, body }: Answer): WapiRefusal | undefined {
  const json = tryParse(body);
  if (!isJsonObject(json) || typeof json.Error !== 'string') return undefined;
  const text = typeof json.text === 'string' ? json.text : json.Error;
  return typeof json.code === 'string' ? { status, code: json.code, text } : { status, text };
}

/** The title of an HTML page, or the start of plain text. */
function pageText(body: Buffer): string {
  const start = body.toString('utf8', 0, 4096);
  const text = /<title>([^<]*)/i.exec(start)?.[1] ?? start.replaceAll(/<[^<>]*>/g, ' ');
  return text.replaceAll(/\s+/g, ' ').trim().slice(0, LONGEST_PAGE_TEXT);
}

function tryParse(body: Buffer): Json | undefined {
  try {
    // Most answers are ASCII, which is copied several times as fast as UTF-8 is decoded.
    return parseJson(body.toString(isAscii(body) ? 'latin1' : 'utf8'));
  } catch {
    return undefined;
  }
}
