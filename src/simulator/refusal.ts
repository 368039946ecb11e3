import type { Json } from './json.js';

/** An answer other than success, in the form that the appliance gives it. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly contentType: string,
    readonly body: string,
  ) {
    super(message);
  }
}

function wapiError(status: number, code: string, error: string, text: string): Refusal {
  const body = JSON.stringify({ Error: error, code, text });
  return new Refusal(text, status, 'application/json', body);
}

export function protoError(text: string): Refusal {
  return wapiError(400, 'Client.Ibap.Proto', `AdmConProtoError: ${text}`, text);
}

export function conflictError(text: string): Refusal {
  const error = `AdmConDataError: None (IBDataConflictError: IB.Data.Conflict:${text})`;
  return wapiError(400, 'Client.Ibap.Data.Conflict', error, text);
}

export function dataError(text: string): Refusal {
  const error = `AdmConDataError: None (IBDataError: IB.Data:${text})`;
  return wapiError(400, 'Client.Ibap.Data', error, text);
}

export function bareDataError(text: string): Refusal {
  return wapiError(400, 'Client.Ibap.Data', `AdmConDataError: ${text}`, text);
}

export function notFoundError(text: string): Refusal {
  return wapiError(404, 'Client.Ibap.Data.NotFound', `AdmConDataNotFoundError: ${text}`, text);
}

export function internalError(text: string): Refusal {
  return wapiError(500, 'Server.Ibap', `AdmConError: ${text}`, text);
}

export function unknownField(name: string): Refusal {
  return protoError(`Unknown argument/field: '${name}'`);
}

export function missingField(name: string): Refusal {
  return protoError(`field for create missing: ${name}`);
}

export function missingMember(name: string): Refusal {
  return protoError(`Required field missing: ${name}`);
}

export function invalidValue(field: string, value: Json | undefined, reason: string): Refusal {
  return protoError(`Invalid value for ${field}: ${JSON.stringify(value ?? null)}: ${reason}`);
}

export function plainRefusal(text: string): Refusal {
  return new Refusal(text, 400, 'text/plain', text);
}

const PAGE_TITLES = {
  401: 'Authorization Required',
  403: 'Forbidden',
  404: 'Not Found',
  415: 'Unsupported Media Type',
};

/** A page from the web server in front of WAPI. */
export function htmlRefusal(status: keyof typeof PAGE_TITLES, sentence: string): Refusal {
  const title = PAGE_TITLES[status];
  const escaped = sentence.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  const body = `<!DOCTYPE HTML PUBLIC "-//IETF//DTD HTML 2.0//EN">
<html><head>
<title>${status} ${title}</title>
</head><body>
<h1>${title}</h1>
<p>${escaped}</p>
</body></html>
`;
  return new Refusal(`${status} ${title}`, status, 'text/html; charset=iso-8859-1', body);
}

export function forbidden(path: string): Refusal {
  return htmlRefusal(403, `You don't have permission to access ${path} on this server.`);
}
