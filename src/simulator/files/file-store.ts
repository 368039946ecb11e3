import { randomBytes } from 'node:crypto';
import type { JsonObject } from '../json.js';
import { dataError, protoError } from '../refusal.js';

export interface Download {
  readonly name: string;
  readonly size: number;
  readonly chunks: () => Iterable<Buffer>;
}

export interface Upload {
  readonly name: string;
  readonly size: number;
  /** In hex. */
  readonly sha256: string;
}

export interface ReceivedFile extends Upload {
  /** Unset for a file that was too large to keep. */
  readonly content: Buffer | undefined;
}

interface Transfer<File> {
  readonly path: string;
  file: File;
}

const BACKUP_BLOCK = Buffer.alloc(64 * 1024, 'simulated grid backup\n');

/** Base64 with line breaks, as a grid's tokens are. */
function newToken(): string {
  return randomBytes(120)
    .toString('base64')
    .replace(/.{1,76}/g, '$&\n');
}

export function textFile(name: string, text: string): Download {
  const content = Buffer.from(text);
  return { name, size: content.length, chunks: () => [content] };
}

/** The files that are on their way to or from the grid, by token. */
export class FileStore {
  /** The scheme and host of the URLs that are handed out. */
  origin = '';
  readonly uploads: Upload[] = [];
  readonly distributed = new Map<string, string>();
  private readonly outgoing = new Map<string, Transfer<Download>>();
  private readonly incoming = new Map<string, Transfer<ReceivedFile | undefined>>();
  private requestId = 1001;

  constructor(private readonly backupBytes: number) {}

  get openDownloads(): number {
    return this.outgoing.size;
  }

  /** One block over and over, so that a backup of any size takes no memory. */
  backup(name: string): Download {
    const size = this.backupBytes;
    function* chunks(): Generator<Buffer> {
      for (let left = size; left > 0; left -= BACKUP_BLOCK.length)
        yield BACKUP_BLOCK.subarray(0, left);
    }
    return { name, size, chunks };
  }

  offer(file: Download): JsonObject {
    return this.begin(this.outgoing, `DOWNLOAD-${this.requestId++}`, file.name, file);
  }

  expect(name: string): JsonObject {
    return this.begin(this.incoming, `UPLOAD-${this.requestId++}`, name, undefined);
  }

  downloadAt(path: string): Download | undefined {
    return [...this.outgoing.values()].find((transfer) => transfer.path === path)?.file;
  }

  expectsUploadAt(path: string): boolean {
    return [...this.incoming.values()].some((transfer) => transfer.path === path);
  }

  receive(path: string, file: ReceivedFile): void {
    for (const transfer of this.incoming.values()) if (transfer.path === path) transfer.file = file;
    this.uploads.push({ name: file.name, size: file.size, sha256: file.sha256 });
  }

  completeDownload(token: string): void {
    if (!this.outgoing.delete(token)) throw protoError('Invalid token');
  }

  uploaded(token: string): ReceivedFile {
    const transfer = this.incoming.get(token);
    if (!transfer) throw protoError('Invalid token');
    if (!transfer.file) throw dataError('No file has been uploaded for this token');
    return transfer.file;
  }

  discardUpload(token: string): void {
    this.incoming.delete(token);
  }

  private begin<File>(
    transfers: Map<string, Transfer<File>>,
    id: string,
    name: string,
    file: File,
  ): JsonObject {
    const token = newToken();
    const path = `/http_direct_file_io/req_id-${id}/${encodeURIComponent(name)}`;
    transfers.set(token, { path, file });
    return { token, url: this.origin + path };
  }
}
