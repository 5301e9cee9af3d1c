import { execFileSync } from 'node:child_process';
import { fileWith } from '../helpers.js';

/** Compiles C functions that take the place of the system's, for `LD_PRELOAD`. */
export function library(code) {
  const source = fileWith(
    'library.c',
    `#include <errno.h>\n#include <sys/syscall.h>\nlong syscall(long, ...);\n${code}`,
  );
  execFileSync('cc', ['-w', '-shared', '-fPIC', '-o', `${source}.so`, source]);
  return `${source}.so`;
}

/** Answers each request to take or to test a lock with the given statement. */
export const answeringLocks = (statement) => `
  int fcntl(int file, int command, long value) {
    if (command >= 5 && command <= 7) { ${statement} }
    return syscall(SYS_fcntl, file, command, value);
  }
  int fcntl64(int file, int command, long value) { return fcntl(file, command, value); }`;

/** Sends a process the signal as it is about to change a page of hunts.db for the `AT_PAGE`th time. */
export const signallingAtPage = (signal) => `
  #include <signal.h>
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>
  long pwrite64(int file, void *bytes, long count, long offset) {
    static int pages;
    char link[64], path[4096] = "";
    sprintf(link, "/proc/self/fd/%d", file);
    syscall(SYS_readlinkat, 0, link, path, sizeof path - 1);
    if (!strcmp(strrchr(path, '/'), "/hunts.db") && ++pages == atoi(getenv("AT_PAGE"))) raise(${signal});
    return syscall(SYS_pwrite64, file, bytes, count, offset);
  }`;

/** A process that has another host's name, and sees no one's locks, as on a mount that keeps them to each host. */
export function onAnotherHost(code = '') {
  const name = `int gethostname(char *name, long size) { __builtin_strcpy(name, "node-17"); return 0; }`;
  const locks = answeringLocks('if (command == 5) *(short *) value = 2; return 0;');
  return { env: { ...process.env, LD_PRELOAD: library(`${code}\n${name}\n${locks}`) } };
}
