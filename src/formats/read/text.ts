import { constants } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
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

/** Reads a user's file, or standard input for `-`. */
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

/** A byte order mark names the encoding, and otherwise it is UTF-8. A byte that does not fit becomes U+FFFD. */
export function decodeText(bytes: Buffer): string {
  const text = legacyHookDecode(bytes);
  if (text.startsWith('PK\x03\x04')) throw new InputError('it is a workbook or an archive; save it as CSV');
  if (text.includes('\0')) {
    const line = text.slice(0, text.indexOf('\0')).split('\n').length;
    throw new InputError(`it is not a text file in UTF-8: line ${line} holds a NUL character; save it as UTF-8`);
  }
  // Replacing millions of line ends at once would take gigabytes, so it is done in parts.
  const lines = text.replace(/.{1,65536}\n?/gs, (part) => part.split(/\r\n?/).join('\n'));
  // Joined files keep their marks, DOS programs end a file with Ctrl-Z, and text from Markdown brings its code fence.
  return lines
    .replaceAll('\uFEFF', '')
    .replaceAll('\x1a', '')
    .replace(/^```\w*[ \t]*$/gm, '');
}
