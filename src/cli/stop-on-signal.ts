import { toError } from '../wapi/gateway-error.js';

/** After the drain's time is up, the writes that were cut off still need their audit lines. */
const AUDIT_GRACE_MS = 2000;

export function stoppedEarly(timeoutMs: number): Error {
  return new Error(`Stopped with work still under way after ${timeoutMs} ms.`);
}

/** Runs `stop` on the first SIGTERM or SIGINT, and exits when it is done or out of time. */
export function stopOnSignal(stop: () => Promise<void>, timeoutMs: number): void {
  let isStopping = false;
  const fail = (message: string): never => {
    console.error(message);
    return process.exit(1);
  };
  // A repeated signal must not cut a write short: npm passes on the Ctrl-C that the terminal has
  // already sent.
  const onSignal = (): void => {
    if (isStopping) return;
    isStopping = true;
    setTimeout(() => setTimeout(fail, AUDIT_GRACE_MS, stoppedEarly(timeoutMs).message), timeoutMs);
    stop().then(
      () => process.exit(0),
      (error: unknown) => fail(toError(error).message),
    );
  };
  process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
}
