import { toError } from '../wapi/gateway-error.js';

/** Words a failure to listen; any other error is returned as it is. */
export function listenFailure(thrown: unknown, port: number, portSetting: string): Error {
  const error: NodeJS.ErrnoException = toError(thrown);
  if (error.syscall !== 'listen' && error.syscall !== 'getaddrinfo') return error;
  const advice: Readonly<Record<string, string>> = {
    EADDRINUSE: `Port ${port} is in use: stop what is on it, or choose another with ${portSetting}.`,
    EACCES: `This user may not listen on port ${port}: choose one above 1023 with ${portSetting}.`,
  };
  const message = advice[error.code ?? ''] ?? 'HOST is not an address of this machine.';
  return new Error(message, { cause: error });
}
