import { createHash } from 'node:crypto';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Metafile } from 'esbuild';

/** The contents of each file that went into a policy, by its path, the policy's own file first. */
export type Sources = ReadonlyMap<string, string | Uint8Array>;

/** For a single file in UTF-8 with Unix line ends, this is its plain SHA-256. */
export function hashOf(sources: Sources, nameOf: (path: string) => string): string {
  const sha256 = (contents: string | Uint8Array): string => createHash('sha256').update(contents).digest('hex');
  const [[, text], ...imported] = sources;
  const others = imported.map(([path, contents]) => `\0${nameOf(path).replaceAll('\\', '/')} ${sha256(contents)}`);
  return sha256(text + others.sort().join(''));
}

/**
 * Names each file by the way that leads to it from the policy's own. Its real path would change with the folder if it
 * is a package further up, lies behind a link, or is imported by an absolute path.
 */
export function namesOf(entry: string, { inputs }: Metafile, folder: string): Map<string, string> {
  const importsOf = new Map(Object.entries(inputs).map(([path, { imports }]) => [resolve(folder, path), imports]));
  const names = new Map([[entry, basename(entry)]]);
  for (const [importer, name] of names) {
    for (const { path, original = path, external } of importsOf.get(importer) ?? []) {
      const file = resolve(folder, path);
      if (external || names.has(file)) continue;
      const written = resolve(dirname(importer), original).replace(/\.[cm]?js$/, '');
      const [inPackages] = /\bnode_modules[/\\].*/.exec(relative(dirname(entry), file)) ?? [];
      if (original.startsWith('.') && file.startsWith(written))
        names.set(file, join(dirname(name), relative(dirname(importer), file)));
      else names.set(file, inPackages ?? join(dirname(name), original));
    }
  }
  return names;
}
