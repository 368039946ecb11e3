import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const NEWLINE = 0x0a;
const FLUSH_MS = 100;
const LARGEST_WRITE = 65_536;
/** How long an exit waits for a reader that takes nothing. */
const LAST_WAIT_MS = 1000;

/** Takes what it can of `bytes` without waiting, and says how much. It throws as `writeSync` does. */
export type WriteBytes = (bytes: Buffer) => number;

/**
 * Writes lines at once while it can, and never waits or throws. A reader that falls behind has its
 * lines kept up to a bound, and what cannot be kept or written is counted. pino's own destination
 * either blocks on a full pipe or, when asynchronous, hangs the exit on one.
 */
export class LogOutput {
  lostLines = 0;
  private reportedLines = 0;
  private fresh = '';
  private readonly backlog: Buffer[] = [];
  private backlogBytes = 0;
  private isMidLine = false;
  /** A full disk took the start of a line whose rest is lost, so the next must not join it. */
  private owesNewline = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly write: WriteBytes,
    /** Told of a loss once the log takes lines again. */
    private readonly onRecovery: (lostLines: number) => void,
  ) {}

  /** Keeps a line for the next flush, unless more than `roomBytes` are waiting already. */
  add(line: string, roomBytes: number): void {
    if (this.fresh.length > LARGEST_WRITE) this.flush();
    if (this.backlogBytes > roomBytes) this.lostLines += 1;
    else this.fresh += line;
    this.flushLater();
  }

  flush(): void {
    if (this.fresh !== '') {
      const bytes = Buffer.from(this.fresh);
      this.fresh = '';
      this.backlog.push(bytes);
      this.backlogBytes += bytes.length;
    }
    if (this.backlog.length === 0 || !this.writeBacklog()) return;
    const lost = this.lostLines - this.reportedLines;
    this.reportedLines = this.lostLines;
    if (lost > 0) this.onRecovery(lost);
  }

  /** For the process's exit, when no timer will fire again. */
  flushAndWait(): void {
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    let deadline = Date.now() + LAST_WAIT_MS;
    this.flush();
    while (this.backlogBytes > 0 && Date.now() < deadline) {
      const before = this.backlogBytes;
      Atomics.wait(sleeper, 0, 0, 5);
      this.flush();
      if (this.backlogBytes < before) deadline = Date.now() + LAST_WAIT_MS;
    }
  }

  /** Whether all of it was written. */
  private writeBacklog(): boolean {
    try {
      if (this.owesNewline) {
        this.write(Buffer.of(NEWLINE));
        this.owesNewline = this.isMidLine = false;
      }
      for (let bytes = this.backlog[0]; bytes; bytes = this.backlog[0]) {
        const written = this.write(bytes);
        this.backlogBytes -= written;
        if (written === bytes.length) this.backlog.shift();
        else this.backlog[0] = bytes.subarray(written);
        this.isMidLine = bytes[written - 1] !== NEWLINE;
      }
      return true;
    } catch (error) {
      if (error instanceof Error && 'code' in error && error.code === 'EAGAIN') this.flushLater();
      else this.dropBacklog();
      return false;
    }
  }

  private dropBacklog(): void {
    for (const bytes of this.backlog.splice(0)) {
      this.lostLines += bytes.filter((byte) => byte === NEWLINE).length;
    }
    this.backlogBytes = 0;
    this.owesNewline = this.isMidLine;
  }

  private flushLater(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.flush();
    }, FLUSH_MS).unref();
  }
}

/** Node makes a pipe non-blocking when it first opens `process.stdout` on it. */
export const writeToStdout: WriteBytes = (bytes) =>
  writeSync(isMainThread ? process.stdout.fd : 1, bytes);
