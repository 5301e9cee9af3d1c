import { constants, isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { at, InputError, messageOf } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission to read it is denied',
};

export function displayName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** Reads a user's file, or standard input for `-`, in whatever encoding it was saved. */
export async function readText(path: string): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 })) {
      chunks.push(chunk);
      length += chunk.length;
      const most = length > LIMITS.fileBytes && isExport(chunks) ? constants.MAX_STRING_LENGTH : LIMITS.fileBytes;
      if (length > most) throw new Error(`it is larger than the limit of ${Math.round(most / 2 ** 20)} MiB`);
    }
  } catch (error) {
    throw new InputError(
      `${displayName(path)}: ${FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)}`,
    );
  }
  return at(displayName(path), () => decodeText(Buffer.concat(chunks)));
}

/** What this program wrote may be of any size that a string can hold. */
function isExport([first]: readonly Buffer[]): boolean {
  return /"formatVersion"|^job,release,size,machines,policy/.test(first.toString('latin1', 0, 1000));
}

export function decodeText(bytes: Buffer): string {
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04')
    throw new InputError('it is a workbook or an archive; save it as CSV');
  const text = iconv.decode(bytes, encodingOf(bytes));
  if (text.includes('\0')) {
    const line = text.slice(0, text.indexOf('\0')).split('\n').length;
    throw new InputError(`it is not a text file: line ${line} holds a NUL character`);
  }
  // DOS programs end a file with Ctrl-Z, and text copied from Markdown brings its code fence.
  return text
    .replace(/\r\n?/g, '\n')
    .replaceAll('\uFEFF', '')
    .replaceAll('\x1a', '')
    .replace(/^```\w*[ \t]*$/gm, '');
}

function encodingOf(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff)/.test(start)) return 'utf-32';
  // Without a mark, UTF-16 shows in the zero byte of each ASCII character. A stray one is not enough.
  const sample = bytes.subarray(0, 4096);
  const zeros = sample.filter((byte) => byte === 0).length;
  if (/^(fffe|feff)/.test(start) || (zeros > 1 && zeros * 8 > sample.length)) return 'utf-16';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}
